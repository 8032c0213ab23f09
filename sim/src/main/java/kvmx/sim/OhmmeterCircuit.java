package kvmx.sim;

import org.jspecify.annotations.Nullable;

/**
 * The supply, a resistor, the data pair and another resistor, solved as a network. The far end's
 * inputs tie both wires loosely to its own ground.
 */
final class OhmmeterCircuit {
  private final double supplyVolts;
  private final double upperOhms;
  private final double lowerOhms;

  /** Both poles of the sense switch, and the plugs. */
  double contactOhms;

  OhmmeterCircuit(double supplyVolts, double upperOhms, double lowerOhms) {
    this.supplyVolts = supplyVolts;
    this.upperOhms = upperOhms;
    this.lowerOhms = lowerOhms;
  }

  /** The voltage of the wire that is fed, or of the other, at the receiver. */
  double wireVolts(boolean fed, @Nullable FarEnd far) {
    Cable cable = far == null ? null : far.cable();
    if (far == null || cable == null) {
      return fed ? supplyVolts : 0;
    }
    double wireOhms = (cable.loopOhms() + contactOhms) / 2 + 1e-6;
    double feed = 1 / (upperOhms + wireOhms); // These four are conductances.
    double drain = 1 / (lowerOhms + wireOhms);
    double load = cable.carriesData() ? 1 / far.loadOhms() : 1e6;
    double leak = 1 / far.inputOhms;
    // Kirchhoff's current law at the far end of each wire, by Cramer's rule.
    double intoFed = supplyVolts * feed + far.groundVolts() * leak;
    double intoOther = far.groundVolts() * leak;
    double determinant = (feed + load + leak) * (drain + load + leak) - load * load;
    double fedVolts = (intoFed * (drain + load + leak) + load * intoOther) / determinant;
    double otherVolts = (intoOther * (feed + load + leak) + load * intoFed) / determinant;
    return fed
        ? supplyVolts - (supplyVolts - fedVolts) * feed * upperOhms
        : otherVolts * drain * lowerOhms;
  }
}
