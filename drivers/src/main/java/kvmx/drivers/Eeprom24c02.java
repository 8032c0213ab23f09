package kvmx.drivers;

import static kvmx.hal.Nanos.MILLISECOND;

import java.nio.ByteBuffer;
import kvmx.hal.I2cDevice;

/** A 24C02 EEPROM, or a monitor that answers as one: 256 bytes, written in pages of 8. */
public final class Eeprom24c02 {
  /** Where a computer looks for an EDID. */
  public static final int EDID_ADDRESS = 0x50;

  public static final int PAGE_BYTES = 8;

  /** It does not answer for this long after a page. Some parts take twice as long. */
  public static final long WRITE_NANOS = 5 * MILLISECOND;

  private final I2cDevice device;

  public Eeprom24c02(I2cDevice device) {
    this.device = device;
  }

  public byte[] read(int offset, int count) {
    byte[] bytes = new byte[count];
    device.write(new byte[] {(byte) offset});
    device.read(bytes);
    return bytes;
  }

  /** Starts writing one page, from its place in an image of the chip. */
  public void writePage(int page, byte[] image) {
    device.write(
        ByteBuffer.allocate(1 + PAGE_BYTES)
            .put((byte) (page * PAGE_BYTES))
            .put(image, page * PAGE_BYTES, PAGE_BYTES)
            .array());
  }
}
