package kvmx.sim;

import kvmx.hal.HardwareException;

/**
 * A 24C02, or the smaller one in a monitor. Pages and reads wrap, and it is deaf while it writes.
 */
public final class EepromModel implements I2cChip {
  private static final int PAGE_BYTES = 8;

  private final Timeline time;
  private final byte[] cells;
  private final long writeNanos;
  private int pointer;
  private long busyUntil;
  private int pageWrites;
  private boolean writeProtected;

  EepromModel(Timeline time, byte[] contents, long writeNanos) {
    this.time = time;
    this.writeNanos = writeNanos;
    cells = contents.clone();
  }

  public byte[] contents() {
    return cells.clone();
  }

  public int pageWrites() {
    return pageWrites;
  }

  /** A protected part acknowledges a write, and forgets it. */
  public void setWriteProtected(boolean on) {
    writeProtected = on;
  }

  @Override
  public void write(byte[] bytes) {
    requireIdle();
    pointer = (bytes[0] & 0xFF) % cells.length;
    if (bytes.length > 1 && !writeProtected) {
      int page = pointer - pointer % PAGE_BYTES;
      for (int i = 1; i < bytes.length; i++) {
        cells[pointer] = bytes[i];
        pointer = page + (pointer + 1) % PAGE_BYTES;
      }
      pageWrites++;
      busyUntil = time.nanos() + writeNanos;
    }
  }

  @Override
  public void read(byte[] into) {
    requireIdle();
    for (int i = 0; i < into.length; i++) {
      into[i] = cells[pointer];
      pointer = (pointer + 1) % cells.length;
    }
  }

  private void requireIdle() {
    if (time.nanos() < busyUntil) {
      throw new HardwareException("I2C address 0x50 does not answer");
    }
  }
}
