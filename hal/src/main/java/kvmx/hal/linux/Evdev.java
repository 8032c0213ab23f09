package kvmx.hal.linux;

import static kvmx.hal.linux.Log.LOG;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;
import java.util.Optional;
import kvmx.hal.InputDevice;

/** An open {@code /dev/input/event*} device. */
final class Evdev implements InputDevice {
  private static final int EV_SYN = 0;
  private static final int EV_LED = 17;
  private static final int LIGHTS = 3;
  private static final int EVENTS_A_READ = 64;

  /** A {@code struct input_event}: a time of two C longs, then type, code and value. */
  enum Layout {
    BITS_32(8),
    BITS_64(16);

    private final int timeBytes;

    Layout(int timeBytes) {
      this.timeBytes = timeBytes;
    }

    int wordBits() {
      return timeBytes / 2 * Byte.SIZE;
    }

    int eventBytes() {
      return timeBytes + 8;
    }
  }

  /** The system calls that the device needs. */
  interface Handle {
    int read(byte[] into, int offset, int count) throws IOException;

    void write(byte[] bytes) throws IOException;

    BitSet heldKeys() throws IOException;

    Axis axis(int code) throws IOException;

    void close() throws IOException;
  }

  private final Handle handle;
  private final Layout layout;
  private final InputFacts facts;

  Evdev(Handle handle, Layout layout, InputFacts facts) {
    this.facts = facts;
    this.handle = handle;
    this.layout = layout;
  }

  /**
   * The kernel sizes events by the process's word, so a 32-bit JVM gets short ones on any kernel.
   */
  static Layout nativeLayout() {
    return "32".equals(System.getProperty("sun.arch.data.model")) ? Layout.BITS_32 : Layout.BITS_64;
  }

  /** Delivers events until the device is unplugged, then closes it. */
  void readUntilGone(Listener listener) {
    int size = layout.eventBytes();
    ByteBuffer events = ByteBuffer.allocate(size * EVENTS_A_READ).order(ByteOrder.nativeOrder());
    try {
      for (int count;
          (count = handle.read(events.array(), events.position(), events.remaining())) > 0; ) {
        events.position(events.position() + count).flip();
        while (events.remaining() >= size) {
          events.position(events.position() + layout.timeBytes);
          listener.event(events.getShort(), events.getShort(), events.getInt());
        }
        events.compact();
        listener.caughtUp();
      }
    } catch (IOException unplugged) {
      LOG.debug("An input device is gone: {}", unplugged.getMessage());
    }
    listener.detached();
    try {
      handle.close();
    } catch (IOException e) {
      LOG.debug("An input device did not close: {}", e.getMessage());
    }
  }

  @Override
  public void setLights(int lights) {
    ByteBuffer events =
        ByteBuffer.allocate(layout.eventBytes() * (LIGHTS + 1)).order(ByteOrder.nativeOrder());
    for (int light = 0; light < LIGHTS; light++) {
      put(events, EV_LED, light, (lights >> light) & 1);
    }
    put(events, EV_SYN, 0, 0);
    try {
      handle.write(events.array());
    } catch (IOException e) {
      LOG.debug("A keyboard's lights were not set: {}", e.getMessage());
    }
  }

  private void put(ByteBuffer events, int type, int code, int value) {
    events.position(events.position() + layout.timeBytes);
    events.putShort((short) type).putShort((short) code).putInt(value);
  }

  @Override
  public BitSet heldKeys() {
    try {
      return handle.heldKeys();
    } catch (IOException e) {
      return new BitSet();
    }
  }

  @Override
  public String name() {
    return facts.name();
  }

  @Override
  public Kind kind() {
    return facts.kind();
  }

  @Override
  public Optional<Axis> axis(int code) {
    try {
      return Optional.of(handle.axis(code)).filter(axis -> axis.max() > axis.min());
    } catch (IOException none) {
      return Optional.empty();
    }
  }
}
