package kvmx.sim;

/** One colour's peak detector: an ideal one at the monitor's socket, or a diode ahead of it. */
final class Detector {
  private static final double VOLTS_A_KELVIN = 8.617e-5; // k / q
  private static final double IDEALITY = 1.12;
  private static final int PHASES = 32;
  private static final double UNLOADED_AHEAD_OF_TERMINATION = 1.035;

  /** A signal: its mean, and the amplitude of any 25 MHz on it. */
  record Wave(double meanVolts, double amplitudeVolts) {}

  /** Volts at the load for volts at the diode, times its ideality; 0 if it is ideal. */
  private final double scaledIdeality;

  private final boolean atSocket;

  /** The scale is 1 at the socket, and a half ahead of the back termination; 0 for no diode. */
  Detector(double scale, double idealityError) {
    scaledIdeality = scale * IDEALITY * idealityError;
    atSocket = scale == 0 || scale > 0.75;
  }

  /** The scale of a detector whose knee, at 300 K, is said to be this. */
  static double scaleOf(double kneeVolts) {
    return kneeVolts / (IDEALITY * VOLTS_A_KELVIN * 300);
  }

  double volts(Wave wave, boolean monitor, double celsius) {
    double lift = monitor ? 1 : atSocket ? 2 : UNLOADED_AHEAD_OF_TERMINATION;
    double amplitude = lift * wave.amplitudeVolts;
    if (scaledIdeality == 0 || amplitude == 0) {
      return lift * wave.meanVolts + amplitude;
    }
    // The capacitor rests where the diode's current, averaged over a cycle, is that of its twin.
    double thermalVolts = scaledIdeality * VOLTS_A_KELVIN * (celsius + 273.15);
    double current = 0;
    for (int i = 0; i < PHASES; i++) {
      current += Math.exp(amplitude * (Math.cos(Math.PI * (i + 0.5) / PHASES) - 1) / thermalVolts);
    }
    return lift * wave.meanVolts + amplitude + thermalVolts * Math.log(current / PHASES);
  }
}
