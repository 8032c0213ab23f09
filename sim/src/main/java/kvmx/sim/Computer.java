package kvmx.sim;

import static java.util.Objects.requireNonNull;
import static kvmx.hal.Nanos.MILLISECOND;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kvmx.hal.UsbGadget;
import org.jspecify.annotations.Nullable;

/** The computer at a transmitter's USB port. It keeps what it makes of the reports. */
public final class Computer {
  private static final long POLL_NANOS = MILLISECOND;
  private static final int MOST_REMEMBERED = 100_000;
  private static final int ROLLOVER = 1;

  /** The state of a USB function's other end. */
  public enum Port {
    AWAKE,
    ASLEEP,
    UNPLUGGED
  }

  /** The gadget's functions, in the order of their devices. */
  public enum Device {
    KEYBOARD,
    MOUSE,
    MEDIA,
    POINTER
  }

  /** A key or button went down or up, with the pointer at this place. Buttons count from 0. */
  public record Stroke(Device device, int usage, boolean down, long x, long y, long nanos) {}

  private final Timeline time;
  private final List<Endpoint> endpoints = Stream.of(Device.values()).map(Endpoint::new).toList();
  private final List<Stroke> strokes = new ArrayList<>();
  private final long[] axes = new long[4];
  private List<Integer> pointerPlace = List.of(0, 0);
  private long reports;
  private byte[] keyboardReport = new byte[8];

  Computer(Timeline time) {
    this.time = time;
  }

  UsbGadget function(int index) {
    return endpoints.get(index);
  }

  public void setPort(Port state) {
    Stream.of(Device.values()).forEach(device -> setPort(device, state));
  }

  /** For one function alone: a BIOS, say, never reads the mouse. */
  public void setPort(Device device, Port state) {
    Endpoint endpoint = endpoint(device);
    endpoint.port = state;
    if (state == Port.UNPLUGGED) {
      endpoint.hold(Set.of());
    }
    time.after(POLL_NANOS, endpoint::poll);
  }

  public void setLights(int lights) {
    UsbGadget.Listener listener = endpoint(Device.KEYBOARD).listener;
    if (listener != null) {
      listener.received(lights);
    }
  }

  public List<Stroke> strokes() {
    return List.copyOf(strokes);
  }

  public Set<Integer> held(Device device) {
    return endpoint(device).held;
  }

  /** The sums of x, y, wheel and pan. The absolute pointer sets the first two. */
  public List<Long> axes() {
    return Arrays.stream(axes).boxed().toList();
  }

  /** How many reports it has read, of all functions. */
  public long reports() {
    return reports;
  }

  public byte[] keyboardReport() {
    return keyboardReport.clone();
  }

  private Endpoint endpoint(Device device) {
    return endpoints.stream()
        .filter(endpoint -> endpoint.device == device)
        .findFirst()
        .orElseThrow();
  }

  private final class Endpoint implements UsbGadget {
    private final Device device;
    private Port port = Port.AWAKE;
    private Set<Integer> held = Set.of();
    private @Nullable Listener listener;
    private byte @Nullable [] waiting;
    private long busyUntil;

    Endpoint(Device device) {
      this.device = device;
    }

    @Override
    public void listen(Listener newListener) {
      listener = newListener;
      waiting = null;
    }

    @Override
    public void write(byte[] report) {
      if (waiting != null) {
        throw new IllegalStateException("a second write before the first had ended");
      }
      waiting = report.clone();
      time.after(
          Math.max(busyUntil - time.nanos(), POLL_NANOS - time.nanos() % POLL_NANOS), this::poll);
    }

    @Override
    public void blankWaitingReport() {
      if (waiting != null) {
        Arrays.fill(waiting, (byte) 0);
      }
    }

    @Override
    public void blankWaitingButtons() {
      if (waiting != null) {
        waiting[0] = 0;
      }
    }

    void poll() {
      byte[] report = waiting;
      if (report != null && port != Port.ASLEEP) {
        waiting = null;
        if (port == Port.AWAKE) {
          // An empty packet follows each full one, and takes a poll of its own.
          busyUntil = time.nanos() + (device == Device.POINTER ? 1 : 2) * POLL_NANOS;
          reports++;
          take(report);
        }
        requireNonNull(listener).written(port == Port.AWAKE);
      }
    }

    private void take(byte[] report) {
      Set<Integer> down = new LinkedHashSet<>();
      switch (device) {
        case KEYBOARD -> {
          keyboardReport = report;
          BitSet.valueOf(new byte[] {report[0]}).stream().forEach(bit -> down.add(0xE0 + bit));
          IntStream.range(2, 8)
              .map(slot -> report[slot] & 0xFF)
              .filter(usage -> usage > ROLLOVER)
              .forEach(down::add);
          if (report[2] == ROLLOVER) {
            held.stream().filter(usage -> usage < 0xE0).forEach(down::add);
          }
        }
        case MOUSE -> {
          Arrays.setAll(axes, axis -> axes[axis] + report[axis + 1]);
          BitSet.valueOf(new byte[] {report[0]}).stream().forEach(down::add);
        }
        case POINTER -> {
          ByteBuffer fields = ByteBuffer.wrap(report).order(ByteOrder.LITTLE_ENDIAN);
          List<Integer> place = List.of((int) fields.getShort(1), (int) fields.getShort(3));
          // As Linux does, it passes on only what has changed.
          if (!place.equals(pointerPlace)) {
            pointerPlace = place;
            axes[0] = place.get(0);
            axes[1] = place.get(1);
          }
          BitSet.valueOf(new byte[] {report[0]}).stream().forEach(down::add);
        }
        case MEDIA ->
            IntStream.of((report[0] & 0xFF) + 256 * report[1])
                .filter(usage -> usage != 0)
                .forEach(down::add);
      }
      hold(down);
    }

    void hold(Set<Integer> down) {
      held.stream().filter(usage -> !down.contains(usage)).forEach(usage -> note(usage, false));
      down.stream().filter(usage -> !held.contains(usage)).forEach(usage -> note(usage, true));
      held = down;
    }

    private void note(int usage, boolean down) {
      if (strokes.size() < MOST_REMEMBERED) {
        strokes.add(new Stroke(device, usage, down, axes[0], axes[1], time.nanos()));
      }
    }
  }
}
