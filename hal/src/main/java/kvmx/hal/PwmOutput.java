package kvmx.hal;

import java.util.OptionalLong;

/**
 * A hardware PWM channel, which runs on after the process. It may throw {@link HardwareException}.
 */
public interface PwmOutput {
  /** With the period as it was, this changes the width with no glitch. */
  void set(long periodNanos, long highNanos);

  /** How long it is high in each period; empty unless it is running at this period. */
  OptionalLong highNanos(long periodNanos);
}
