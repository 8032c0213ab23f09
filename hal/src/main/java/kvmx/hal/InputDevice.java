package kvmx.hal;

import java.util.BitSet;
import java.util.Optional;

/** A keyboard or a pointing device that speaks Linux's evdev codes. */
public interface InputDevice {
  /**
   * Sets the lights: bit 0 Num Lock, bit 1 Caps Lock, bit 2 Scroll Lock. Ignored if it has none.
   */
  void setLights(int lights);

  /** The codes of the keys and buttons that are down now; none if the device cannot say. */
  BitSet heldKeys();

  /** As its maker calls it; empty if that is not known. */
  default String name() {
    return "";
  }

  default Kind kind() {
    return Kind.UNKNOWN;
  }

  /** One absolute axis, by its code; empty if the device has none such, or cannot say. */
  default Optional<Axis> axis(int code) {
    return Optional.empty();
  }

  /** What it is, by what it can send. KEYS are fewer than a keyboard's, such as media keys. */
  enum Kind {
    KEYBOARD,
    KEYS,
    MOUSE,
    TOUCHSCREEN,
    TABLET,
    TOUCHPAD,
    UNKNOWN
  }

  /**
   * An absolute axis, and where it stands.
   *
   * @param unitsPerMm 0 if it is not known
   */
  record Axis(int value, int min, int max, int unitsPerMm) {}

  /** Told of each device that appears. */
  interface Watcher {
    /** Returns where the device's events should go. */
    Listener attached(InputDevice device);
  }

  /** Takes one device's events, in order. */
  interface Listener {
    void event(int type, int code, int value);

    /**
     * Every event read so far has been delivered, so {@link InputDevice#heldKeys} is no newer than
     * they.
     */
    void caughtUp();

    void detached();
  }
}
