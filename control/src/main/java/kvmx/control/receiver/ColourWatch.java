package kvmx.control.receiver;

import static kvmx.hal.Nanos.SECOND;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import kvmx.drivers.Colour;
import kvmx.drivers.PeakDetectors;
import kvmx.drivers.Rgb;
import kvmx.hal.Clock;

/**
 * Watches the computer's own picture for a colour that has gone or come back. Only a tune can be
 * sure, since a picture may really lack a colour, so each suspicion is acted on once.
 */
final class ColourWatch {
  private static final long PERIOD_NANOS = 2 * SECOND;
  private static final int DARK_LOOKS_TO_SUSPECT = 5;
  private static final double DARK_BELOW_VOLTS = 0.3; // above any offset of the equalizer
  private static final double LIT_ABOVE_VOLTS = 0.4;

  private final PeakDetectors peaks;
  private final boolean holdsFrame;
  private final BooleanSupplier syncLost;
  private final AutoTune tuning;
  private final Clock clock;
  private final Map<Colour, Integer> darkLooks = new EnumMap<>(Colour.class);
  private long lookAt;

  ColourWatch(
      PeakDetectors peaks,
      boolean holdsFrame,
      BooleanSupplier syncLost,
      AutoTune tuning,
      Clock clock) {
    this.peaks = peaks;
    this.holdsFrame = holdsFrame;
    this.syncLost = syncLost;
    this.tuning = tuning;
    this.clock = clock;
  }

  /** Asks for a tune if the picture disagrees with one that found these colours missing. */
  void look(List<Colour> missing, Rgb blackVolts) {
    if (clock.nanos() < lookAt) {
      return;
    }
    Rgb read = peaks.readVolts();
    Rgb volts = Rgb.of(colour -> read.get(colour) - blackVolts.get(colour));
    lookAt = clock.nanos() + PERIOD_NANOS - SECOND / 2;
    boolean anyLit = volts.over(Colour.ALL).getMax() > LIT_ABOVE_VOLTS;
    // Sync rides on all three pairs, so a picture without it is proof enough. A dark colour alone
    // says little of a whole frame, and nothing of a few lines.
    boolean broken = syncLost.getAsBoolean();
    for (Colour colour : Colour.ALL) {
      if (volts.get(colour) > LIT_ABOVE_VOLTS) {
        darkLooks.remove(colour);
        if (missing.contains(colour)) {
          tuning.suspect();
        }
      } else if (!broken && !holdsFrame) {
        darkLooks.remove(colour);
      } else if (anyLit && volts.get(colour) < DARK_BELOW_VOLTS && !missing.contains(colour)) {
        countDark(colour, broken);
      }
    }
  }

  private void countDark(Colour colour, boolean broken) {
    int looks = darkLooks.getOrDefault(colour, 0) + 1;
    if (looks == DARK_LOOKS_TO_SUSPECT && broken) {
      tuning.suspect();
    } else if (looks > DARK_LOOKS_TO_SUSPECT
        || (looks == DARK_LOOKS_TO_SUSPECT && !tuning.requestWhenIdle())) {
      return;
    }
    darkLooks.put(colour, looks);
  }
}
