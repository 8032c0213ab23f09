package kvmx.control.cable;

import java.util.function.DoubleSupplier;

/**
 * The state of the data pair.
 *
 * @param loopOhms the wire alone: to the far end, or to the short
 */
public record CableReading(Kind kind, double loopOhms) {
  /** What is on the pair. */
  public enum Kind {
    UNKNOWN,
    OPEN,
    SHORTED,
    CONNECTED
  }

  public static final CableReading UNKNOWN = new CableReading(Kind.UNKNOWN, 0);

  private static final double TERMINATOR_OHMS = 100;
  private static final double SHORT_BELOW_OHMS = 97; // leaves room for the terminator's tolerance
  private static final double OPEN_ABOVE_OHMS = 400; // 600 m of the thinnest wire is well under
  private static final double SAME_WITHIN_OHMS = 0.3;
  private static final double SAME_WITHIN_SHARE = 0.03; // copper moves this much in 8 °C
  private static final double DRIFTED_BEYOND_SHARE = 0.08; // and this much in 20 °C

  static CableReading of(double sensedOhms) {
    if (sensedOhms > OPEN_ABOVE_OHMS) {
      return new CableReading(Kind.OPEN, 0);
    }
    return sensedOhms < SHORT_BELOW_OHMS
        ? new CableReading(Kind.SHORTED, sensedOhms)
        : new CableReading(Kind.CONNECTED, Math.max(0, sensedOhms - TERMINATOR_OHMS));
  }

  /** Whether a fresh measurement could be of this same cable. Near a threshold, it holds on. */
  boolean explains(double sensedOhms) {
    double margin = SAME_WITHIN_OHMS + SAME_WITHIN_SHARE * loopOhms;
    return switch (kind) {
      case UNKNOWN -> false;
      case OPEN -> sensedOhms > OPEN_ABOVE_OHMS * (1 - SAME_WITHIN_SHARE);
      case SHORTED -> Math.abs(sensedOhms - loopOhms) <= margin;
      case CONNECTED ->
          Math.abs(sensedOhms - TERMINATOR_OHMS - loopOhms) <= margin
              || (loopOhms == 0
                  && sensedOhms < TERMINATOR_OHMS
                  && sensedOhms > SHORT_BELOW_OHMS - margin);
    };
  }

  /** What a fresh look at the pair says of the cable that was there before. */
  public record Recheck(CableReading reading, boolean changed) {}

  /**
   * Follows slow drift. A change needs two measurements that agree; without those it is unknown.
   *
   * @deprecated It takes the ohmmeter as ideal. The receiver no longer does.
   */
  @Deprecated
  public Recheck recheck(DoubleSupplier ohmmeter) {
    double ohms = ohmmeter.getAsDouble();
    // A plug on its way in, or a late frame on the pair, spoils one measurement.
    double again = explains(ohms) ? ohms : ohmmeter.getAsDouble();
    if (explains(again)) {
      return new Recheck(
          kind == Kind.CONNECTED
              ? new CableReading(kind, Math.max(0, again - TERMINATOR_OHMS))
              : this,
          false);
    }
    return new Recheck(of(ohms).explains(again) ? of(again) : UNKNOWN, true);
  }

  /** Whether it has crept so far from this resistance that a tune made there is visibly off. */
  public boolean hasDriftedFrom(double tunedOhms) {
    return Math.abs(loopOhms - tunedOhms) > SAME_WITHIN_OHMS + DRIFTED_BEYOND_SHARE * tunedOhms;
  }
}
