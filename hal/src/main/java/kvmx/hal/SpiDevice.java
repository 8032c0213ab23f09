package kvmx.hal;

/** One chip select on an SPI bus, in mode 0. It may throw {@link HardwareException}. */
public interface SpiDevice {
  /** Sends the bytes in one frame, and replaces them with those received meanwhile. */
  void transfer(byte[] bytes);
}
