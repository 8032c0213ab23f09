package kvmx.sim;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import kvmx.hal.InputDevice;
import org.jspecify.annotations.Nullable;

/** A keyboard or a pointing device, giving evdev events as the kernel does. */
public final class DeskDevice implements InputDevice {
  public static final int EV_SYN = 0;
  public static final int EV_KEY = 1;
  public static final int EV_REL = 2;

  public static final int EV_ABS = 3;
  private static final int SYN_DROPPED = 3;

  private final String name;
  private final Kind kind;
  private final List<Axis> axes;
  private final Consumer<DeskDevice> onUnplug;
  private final BitSet held = new BitSet();
  private @Nullable Listener listener;
  private int lights;

  DeskDevice(String name, Kind kind, List<Axis> axes, Consumer<DeskDevice> onUnplug) {
    this.name = name;
    this.kind = kind;
    this.axes = new ArrayList<>(axes);
    this.onUnplug = onUnplug;
  }

  void attachTo(Watcher watcher) {
    listener = watcher.attached(this);
  }

  void forgetListener() {
    listener = null;
  }

  /** One packet: the type, code and value of each event, and then a SYN_REPORT. */
  public void emit(int... events) {
    for (int i = 0; i < events.length; i += 3) {
      if (events[i] == EV_KEY) {
        held.set(events[i + 1], events[i + 2] != 0);
      } else if (events[i] == EV_ABS && events[i + 1] < axes.size()) {
        Axis was = axes.get(events[i + 1]);
        if (was.value() == events[i + 2]) {
          continue; // The kernel passes on only what changes.
        }
        axes.set(events[i + 1], new Axis(events[i + 2], was.min(), was.max(), was.unitsPerMm()));
      }
      if (listener != null) {
        listener.event(events[i], events[i + 1], events[i + 2]);
      }
    }
    if (listener != null) {
      listener.event(EV_SYN, 0, 0);
      listener.caughtUp();
    }
  }

  public void key(int code, boolean down) {
    emit(EV_KEY, code, down ? 1 : 0);
  }

  public void move(int dx, int dy) {
    emit(EV_REL, 0, dx, EV_REL, 1, dy);
  }

  /** Overruns the kernel's buffer: what happens meanwhile is never delivered. */
  public void overrun(Runnable meanwhile) {
    Listener reader = listener;
    listener = null;
    meanwhile.run();
    listener = reader;
    emit(EV_SYN, SYN_DROPPED, 0);
  }

  public void unplug() {
    onUnplug.accept(this);
    if (listener != null) {
      listener.detached();
    }
    listener = null;
  }

  public int lights() {
    return lights;
  }

  @Override
  public void setLights(int newLights) {
    lights = newLights;
  }

  @Override
  public BitSet heldKeys() {
    return (BitSet) held.clone();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Kind kind() {
    return kind;
  }

  @Override
  public Optional<Axis> axis(int code) {
    return axes.stream().skip(code).findFirst();
  }
}
