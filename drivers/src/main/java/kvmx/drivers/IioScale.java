package kvmx.drivers;

import java.util.OptionalDouble;
import kvmx.hal.HardwareException;
import kvmx.hal.IioDevice;

/** How one channel of an IIO device turns codes into volts: (raw + offset) times millivolts. */
record IioScale(double voltsPerCode, double offsetCodes) {
  /** Takes a stem such as {@code in_voltage}. A channel's own figure comes before a shared one. */
  static IioScale read(IioDevice device, String stem, int channel) {
    double millivolts = figure(device, stem, channel, "_scale").orElse(Double.NaN);
    if (!(millivolts > 0)) {
      throw new HardwareException(
          "an IIO device gives no scale for "
              + stem
              + channel
              + ": check the channel's number, and the reference in its overlay");
    }
    return new IioScale(millivolts / 1000, figure(device, stem, channel, "_offset").orElse(0));
  }

  private static OptionalDouble figure(IioDevice device, String stem, int channel, String what) {
    OptionalDouble own = device.read(stem + channel + what);
    return own.isPresent() ? own : device.read(stem + what);
  }
}
