package kvmx.control.tuning;

import static kvmx.hal.Nanos.MILLISECOND;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import kvmx.drivers.Colour;
import kvmx.drivers.Rgb;
import kvmx.drivers.internal.GainLaw;
import kvmx.hal.Clock;
import org.jspecify.annotations.Nullable;

/** One closed-loop tune. The caller gives the picture back afterwards, however it ends. */
public final class Tuner {
  private static final int MOST_CORRECTIONS = 12;
  private static final double ACCEPTABLE_EXTRA_DB = 0.1; // leaves room for the detectors' own error
  private static final double FAINTEST_TRUSTED_TONE = 0.02; // 7 mV at the detectors
  private static final double[] SURVEY_OFFSETS_DB = {-9, -4.5, 4.5, 9};
  private static final double SURVEY_SPACING_DB = 2.5;

  /** A tune, and what it adds to the knowledge of the board. */
  public record Outcome(Tune tune, Calibration calibration) {}

  private final PilotMeter meter;
  private final Planner planner;
  private final Reach reach;
  private final Clock clock;
  private final List<Tune.Step> steps = new ArrayList<>();
  private List<Colour> live = List.of();
  private List<VctrlSearch> searches = List.of();

  private Tuner(PilotMeter meter, Planner planner, Clock clock) {
    this.meter = meter;
    this.planner = planner;
    this.clock = clock;
    reach = planner.reach();
  }

  /** Tunes, starting from the estimate for a length. */
  public static Outcome tune(
      PilotMeter meter, Planner planner, Calibration known, double metres, Clock clock)
      throws TuneFailure {
    return new Tuner(meter, planner, clock).run(known, metres);
  }

  private Outcome run(Calibration known, double metres) throws TuneFailure {
    long startedAt = clock.nanos();
    Drive drive = planner.estimate(metres, known);
    PilotMeter.Reading reading = measure(Tune.Purpose.ESTIMATE, drive);
    if (live.isEmpty()) {
      return new Outcome(
          new Tune(drive, 0, Rgb.ZERO, null, null, Colour.ALL, List.of(), millisSince(startedAt)),
          known);
    }
    PilotMeter.Reading bare =
        measure(Tune.Purpose.CABLE_LOSS, levelled(drive, reading).withVctrl(Rgb.ZERO));
    List<List<Colour>> groups =
        reach.vctrlPerColour() ? live.stream().map(List::of).toList() : List.of(live);
    searches =
        groups.stream()
            .map(
                colours ->
                    new VctrlSearch(
                        colours, bare, planner.curve(known), reach.vctrlV(), meter.grain()))
            .toList();
    learn(drive, reading);
    Calibration gains = planner.learnGains(known, drive, reading, metres);

    // The delay line loses gain with delay, so the corrections that are measured come after it.
    Drive next = corrected(drive, reading);
    SkewSearch.Result skew = deskew(next);
    next = skew == null ? next : next.withDelay(skew.delayNs());
    for (int i = 0; i < MOST_CORRECTIONS && !next.equals(drive); i++) {
      drive = next;
      reading = measure(Tune.Purpose.CORRECTION, drive);
      learn(drive, reading);
      next = corrected(drive, reading);
    }
    if (!isDone(drive, reading, ACCEPTABLE_EXTRA_DB)) {
      throw new TuneFailure("the detectors' readings do not settle");
    }
    // Every point of the curve is measured from the bare cable, so a faint tone would spoil them
    // all.
    boolean trusted = bare.toneShown() > FAINTEST_TRUSTED_TONE;
    if (trusted) {
      survey(drive);
    }
    meter.verify();
    Tune tune =
        new Tune(
            drive,
            reading.flatnessDb(live),
            reading.gainDb(),
            skew == null ? null : skew.skewNs(),
            trusted ? bare.flatnessDb(live) : null,
            Colour.ALL.stream().filter(colour -> !live.contains(colour)).toList(),
            steps,
            millisSince(startedAt));
    return new Outcome(
        tune,
        planner.learn(
            gains, trusted ? searches.get(0).curve() : planner.curve(known), tune, metres));
  }

  private PilotMeter.Reading measure(Tune.Purpose purpose, Drive drive) throws TuneFailure {
    PilotMeter.Reading reading = meter.measure(drive);
    if (purpose == Tune.Purpose.ESTIMATE) {
      live = reading.live();
    } else if (!reading.live().equals(live)) {
      throw TuneFailure.ofUnsteadyColour();
    }
    steps.add(
        new Tune.Step(
            purpose, meanVctrl(drive), reading.flatnessDb(live), reading.worstGainDb(), null));
    return reading;
  }

  private void learn(Drive drive, PilotMeter.Reading reading) {
    searches.forEach(search -> search.learn(drive, reading));
  }

  private boolean isDone(Drive drive, PilotMeter.Reading reading, double extraDb) {
    Rgb next = levelled(drive, reading).vgainV();
    Rgb correctableDb =
        Rgb.of(
            colour ->
                Math.abs(
                    GainLaw.gainDb(next.get(colour)) - GainLaw.gainDb(drive.vgainV().get(colour))));
    return correctableDb.over(live).getMax() <= meter.grain().gainDb() + extraDb
        && searches.stream().allMatch(search -> search.isDone(drive, reading, extraDb));
  }

  /** The drive to try next; the same one if it will do. */
  private Drive corrected(Drive drive, PilotMeter.Reading reading) {
    return isDone(drive, reading, 0) ? drive : flattened(levelled(drive, reading), reading);
  }

  private Drive levelled(Drive drive, PilotMeter.Reading reading) {
    Rgb errorDb =
        reach.vgainPerColour()
            ? reading.gainDb()
            : Rgb.all(reading.gainDb().over(live).getAverage());
    return reach.limit(
        drive.withVgain(
            Rgb.of(
                colour -> GainLaw.voltsAfter(drive.vgainV().get(colour), -errorDb.get(colour)))));
  }

  private Drive flattened(Drive drive, PilotMeter.Reading reading) {
    Rgb vctrl = drive.vctrlV();
    for (VctrlSearch search : searches) {
      double volts = search.nextVolts(drive, reading);
      vctrl = reach.vctrlPerColour() ? vctrl.with(search.colours.get(0), volts) : Rgb.all(volts);
    }
    return drive.withVctrl(vctrl);
  }

  /** Fills gaps in the curve on either side, which trims and later estimates rely on. */
  private void survey(Drive tuned) throws TuneFailure {
    VctrlSearch search = searches.get(0);
    double tunedDb = search.curve().boostDb(search.volts(tuned));
    for (double offsetDb : SURVEY_OFFSETS_DB) {
      double boostDb = Math.min(tunedDb + offsetDb, search.curve().boostDb(reach.vctrlV()));
      if (boostDb > 1 && !search.curve().knows(boostDb, SURVEY_SPACING_DB)) {
        Drive probe = reach.limit(tuned.withVctrl(Rgb.all(search.curve().volts(boostDb))));
        search.learn(probe, measure(Tune.Purpose.SURVEY, probe));
      }
    }
  }

  private SkewSearch.@Nullable Result deskew(Drive drive) throws TuneFailure {
    meter.refresh();
    if (!meter.measuresSkew() || live.size() < 2) {
      return null;
    }
    SkewSearch search = new SkewSearch(meter, reach, live);
    DoubleConsumer note =
        skewNs -> steps.add(new Tune.Step(Tune.Purpose.SKEW, meanVctrl(drive), null, null, skewNs));
    SkewSearch.Result first = search.run(drive, note);
    if (first != null && first.consistent()) {
      return first;
    }
    // An upset or a loose plug spoils one attempt. Detectors that are merely crooked spoil both.
    meter.refresh();
    return search.run(drive, note);
  }

  private double meanVctrl(Drive drive) {
    return drive.vctrlV().over(live).getAverage();
  }

  private int millisSince(long startedAt) {
    return (int) ((clock.nanos() - startedAt) / MILLISECOND);
  }
}
