package kvmx.sim;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * What an oscilloscope at the monitor would show.
 *
 * @param showing whether the computer's picture is on the screen
 * @param flatnessDb each colour's gain at 25 MHz less its gain at DC; NaN for a dead one
 */
public record Scope(
    boolean showing, List<Double> gainDb, List<Double> flatnessDb, List<Double> delayNs) {
  public double worstGainDb() {
    return gainDb.stream().max(Comparator.comparingDouble(Math::abs)).orElseThrow();
  }

  public double meanFlatnessDb() {
    return flatnessDb.stream()
        .mapToDouble(db -> db)
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  public double skewNs() {
    return Collections.max(delayNs) - Collections.min(delayNs);
  }

  /** Whether it meets the product's promise: 0.25 dB of gain and flatness, and 2.5 ns of skew. */
  public boolean isInSpec() {
    return isWithin(0.25);
  }

  /** The same, but for a limit on flatness. Real detectors get 0.35 dB, or 0.9 uncalibrated. */
  public boolean isWithin(double flatnessLimitDb) {
    return showing
        && Math.abs(worstGainDb()) <= 0.25
        && Math.abs(meanFlatnessDb()) <= flatnessLimitDb
        && skewNs() <= 2.5;
  }
}
