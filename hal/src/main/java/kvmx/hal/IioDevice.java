package kvmx.hal;

import java.util.OptionalDouble;

/** A converter that Linux drives, by its attributes. It may throw {@link HardwareException}. */
public interface IioDevice {
  /** Such as {@code in_voltage0_raw}; empty if the device has no such attribute. */
  OptionalDouble read(String attribute);

  void write(String attribute, long value);
}
