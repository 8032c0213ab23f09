package kvmx.drivers;

import java.util.List;
import kvmx.hal.DigitalOutput;

/** The multiplexer before the transmitter's video inputs. */
public final class PilotSelector {
  private final List<DigitalOutput> bits;

  /** Takes the select pins, bit 0 first. */
  public PilotSelector(List<DigitalOutput> bits) {
    this.bits = List.copyOf(bits);
  }

  /** With no pins, it can show nothing but video. */
  public boolean isWired() {
    return !bits.isEmpty();
  }

  /** Clears bits before it sets any, so the pins never pass through a code that has no pilot. */
  public void select(Pilot pilot) {
    setBits(pilot, false);
    setBits(pilot, true);
  }

  private void setBits(Pilot pilot, boolean level) {
    for (int bit = 0; bit < bits.size(); bit++) {
      if ((((pilot.code() >> bit) & 1) != 0) == level) {
        bits.get(bit).set(level);
      }
    }
  }
}
