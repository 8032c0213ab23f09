package kvmx.control.tuning;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import kvmx.drivers.Colour;
import kvmx.drivers.Rgb;
import org.jspecify.annotations.Nullable;

/**
 * Seeks the delays that line the colours up. A known delay also reveals the detectors' true scale.
 */
final class SkewSearch {
  private static final int MOST_MEASUREMENTS = 4;
  private static final double WORTH_ANOTHER_NS = 0.3;
  private static final double TELLING_DELAY_NS = 6;
  private static final double SMALLEST_SCALE =
      0.25; // An ADC at its rail hides some of a large skew.
  private static final double SCALE_TOLERANCE = 0.3;
  private static final double AGREEMENT_NS = 0.9;
  private static final int ROUNDINGS_TRIED = 8;

  /** So near to delays that were measured, the outcome can be worked out. */
  private static final double SMALL_MOVE_NS = 4;

  /** It is {@code consistent} if all of its readings fit one cable and one believable scale. */
  record Result(Rgb delayNs, double skewNs, boolean consistent) {}

  private final PilotMeter meter;
  private final Reach reach;
  private final List<Colour> live;
  private final boolean quickly;

  SkewSearch(PilotMeter meter, Reach reach, List<Colour> live, boolean quickly) {
    this.quickly = quickly;
    this.meter = meter;
    this.reach = reach;
    this.live = live;
  }

  /** Null if the detectors do not respond to delay. */
  @Nullable Result run(Drive drive, DoubleConsumer eachSkewNs) throws TuneFailure {
    Rgb undelayed = meter.arrivalNs(drive.withDelay(Rgb.ZERO), live);
    eachSkewNs.accept(spread(undelayed, Rgb.ZERO));
    // Blind detectors also read no skew, so one delay that must show is always tried.
    Rgb guess = bestDelays(undelayed);
    Rgb delay =
        spread(Rgb.ZERO, guess) < TELLING_DELAY_NS
            ? Rgb.ZERO.with(live.get(0), reach.nearestDelayNs(TELLING_DELAY_NS))
            : guess;
    Rgb arrival = meter.arrivalNs(drive.withDelay(delay), live);
    double scale = scale(undelayed, arrival, delay);
    if (scale < SMALLEST_SCALE || scale > 1 / SMALLEST_SCALE) {
      return null;
    }
    boolean consistent = Math.abs(scale - 1) <= SCALE_TOLERANCE;
    for (int measurements = 2; ; measurements++) {
      Rgb applied = delay;
      Rgb read = arrival;
      Rgb cableNs = Rgb.of(colour -> read.get(colour) / scale - applied.get(colour));
      consistent &= spread(cableNs, undelayed.map(ns -> -ns / scale)) <= AGREEMENT_NS;
      double skewNs = spread(cableNs, applied);
      eachSkewNs.accept(skewNs);
      delay = bestDelays(cableNs);
      if (measurements == MOST_MEASUREMENTS || skewNs - spread(cableNs, delay) < WORTH_ANOTHER_NS) {
        return new Result(applied, skewNs, consistent);
      }
      if (quickly
          && consistent
          && Math.min(spread(delay, applied.map(ns -> -ns)), spread(delay, Rgb.ZERO))
              <= SMALL_MOVE_NS) {
        return new Result(delay, spread(cableNs, delay), true);
      }
      arrival = meter.arrivalNs(drive.withDelay(delay), live);
    }
  }

  /** Nanoseconds read for each nanosecond of delay, by least squares. */
  private double scale(Rgb before, Rgb after, Rgb delay) {

    double meanNs = delay.over(live).getAverage();
    Rgb moved = delay.map(ns -> ns - meanNs);
    double product =
        Rgb.of(colour -> moved.get(colour) * (after.get(colour) - before.get(colour)))
            .over(live)
            .getSum();
    return product / moved.map(ns -> ns * ns).over(live).getSum();
  }

  /** Rounding each delay to its nearest step is not always best, so it tries other roundings. */
  private Rgb bestDelays(Rgb cableNs) {
    double latestNs = cableNs.over(live).getMax();
    return IntStream.range(0, ROUNDINGS_TRIED)
        .mapToDouble(i -> reach.delayStepNs() * ((i + 0.5) / ROUNDINGS_TRIED - 0.5))
        .mapToObj(
            biasNs ->
                Rgb.of(
                    colour ->
                        live.contains(colour)
                            ? reach.nearestDelayNs(latestNs - cableNs.get(colour) + biasNs)
                            : 0))
        .min(Comparator.comparingDouble(delay -> spread(cableNs, delay)))
        .orElseThrow();
  }

  private double spread(Rgb cableNs, Rgb delayNs) {
    DoubleSummaryStatistics arrivals =
        Rgb.of(colour -> cableNs.get(colour) + delayNs.get(colour)).over(live);
    return arrivals.getMax() - arrivals.getMin();
  }
}
