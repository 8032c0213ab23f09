package kvmx.control.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import kvmx.control.cable.CableType;
import kvmx.drivers.PeakDetectors;
import kvmx.drivers.Pilot;
import kvmx.hal.Clock;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The tuner against laws far stranger than the simulator's. */
class TunerTest implements PilotMeter.Controls, Clock {
  private final Planner planner =
      new Planner(
          new Reach(0.9, false, 0.95, 0, 0, List.of()),
          CableType.CAT5E,
          List.of(new Planner.CurvePoint(183, 0.8)));
  private final Random noise = new Random(1);
  private DoubleUnaryOperator boostDb;
  private double lossDb;
  private double noiseVolts = 0.0005;
  private Drive drive;
  private Pilot pilot;
  private int pilotsShown;

  @Override
  public void apply(Drive applied) {
    assertThat(planner.reach().limit(applied)).isEqualTo(applied);
    drive = applied;
  }

  @Override
  public void refresh() {}

  @Override
  public void show(Pilot shown) {
    pilot = shown;
    pilotsShown++;
  }

  @Override
  public long nanos() {
    return 0;
  }

  @Override
  public void sleep(long nanos) {}

  private double peak() {
    double white = 0.7 * (0.45 + 1.4 * drive.vgainV().red());
    double tone =
        white / 2 * (1 + Math.pow(10, (boostDb.applyAsDouble(drive.vctrlV().red()) - lossDb) / 20));
    return Math.min(1.75, pilot == Pilot.BLACK ? 0 : pilot == Pilot.WHITE ? white : tone)
        + noise.nextGaussian() * noiseVolts;
  }

  private Tune tune(double assumedMetres) throws TuneFailure {
    PeakDetectors peaks = new PeakDetectors(Collections.nCopies(3, this::peak), 0, 1.75, 0);
    return Tuner.tune(
            new PilotMeter(this, peaks, null, this), planner, Calibration.NONE, assumedMetres, this)
        .tune();
  }

  @Property(seed = "1", tries = 500)
  void convergesOnAnyRisingLawFromAnyGuess(
      @ForAll @DoubleRange(min = 0.8, max = 3) double power,
      @ForAll @DoubleRange(max = 0.3) double deadVolts,
      @ForAll @DoubleRange(min = 0.5, max = 17) double cableLossDb,
      @ForAll @IntRange(max = 600) int assumedMetres)
      throws TuneFailure {
    boostDb =
        volts ->
            20 * Math.tanh(2 * Math.pow(Math.max(0, volts - deadVolts) / (0.9 - deadVolts), power));
    lossDb = cableLossDb;
    Tune tune = tune(assumedMetres);
    assertThat(boostDb.applyAsDouble(tune.drive().vctrlV().red())).isCloseTo(lossDb, within(0.25));
    assertThat(0.45 + 1.4 * tune.drive().vgainV().red()).isCloseTo(1, within(0.028));
  }

  @Property(seed = "2", tries = 300)
  void aVeryShortCableGetsTheNearerSideOfTheDacsOffset(
      @ForAll @DoubleRange(max = 0.8) double offsetDb,
      @ForAll @DoubleRange(max = 1) double cableLossDb)
      throws TuneFailure {
    boostDb = volts -> volts < 0.00025 ? 0 : offsetDb + 20 * volts;
    lossDb = cableLossDb;
    double bestDb = Math.min(lossDb, Math.max(0, offsetDb - lossDb));
    assertThat(boostDb.applyAsDouble(tune(lossDb / 0.085).drive().vctrlV().red()))
        .isCloseTo(lossDb, within(bestDb + 0.12));
  }

  @Test
  void givesUpInBoundedStepsOnReadingsThatNeverSettle() {
    boostDb = volts -> volts > 0.4 ? 12 : 6 * volts;
    lossDb = 8;
    noiseVolts = 0.002;
    assertThatThrownBy(() -> tune(100)).hasMessageContaining("do not settle");
    assertThat(pilotsShown).isBetween(2 * (2 + 12), 3 * (2 + 12));
  }
}
