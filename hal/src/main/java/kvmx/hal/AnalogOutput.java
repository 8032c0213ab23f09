package kvmx.hal;

import java.util.OptionalDouble;

/** A voltage that can be set. */
public interface AnalogOutput {
  void setVolts(double volts);

  /** The highest setting at which the output, with its worst errors, stays within a limit. */
  double highestSafeVolts(double limitVolts);

  /** What it is set to now, perhaps by an earlier process; empty if it cannot be read back. */
  default OptionalDouble readBackVolts() {
    return OptionalDouble.empty();
  }
}
