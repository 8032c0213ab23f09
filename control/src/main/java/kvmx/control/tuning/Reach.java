package kvmx.control.tuning;

import java.util.List;
import kvmx.drivers.Colour;
import kvmx.drivers.Rgb;

/**
 * How far a board can move each part of a {@link Drive}; zero if it cannot.
 *
 * @param stepMetres the cable that each fixed step makes up for; empty if there are no steps
 * @param fixedVgainV where VGAIN stays, if it cannot be moved
 */
public record Reach(
    double vctrlV,
    boolean vctrlPerColour,
    double vgainV,
    double delayNs,
    double delayStepNs,
    List<Double> stepMetres,
    boolean vgainPerColour,
    double fixedVgainV) {
  /** With a VGAIN for each colour, if it has any. */
  public Reach(
      double vctrlV,
      boolean vctrlPerColour,
      double vgainV,
      double delayNs,
      double delayStepNs,
      List<Double> stepMetres) {
    this(vctrlV, vctrlPerColour, vgainV, delayNs, delayStepNs, stepMetres, vgainV > 0, 0);
  }

  /** The nearest drive that the board can give. */
  public Drive limit(Drive drive) {
    Rgb vctrl = vctrlPerColour ? drive.vctrlV() : Rgb.all(drive.vctrlV().red());
    return new Drive(
        vctrl.map(volts -> clamp(volts, vctrlV)),
        limitVgain(drive.vgainV()),
        drive.delayNs().map(this::nearestDelayNs),
        drive.x2(),
        Math.max(0, Math.min(drive.step(), stepMetres.size() - 1)));
  }

  private Rgb limitVgain(Rgb volts) {
    if (vgainV == 0) {
      return Rgb.all(fixedVgainV);
    }
    boolean fits = vgainPerColour || volts.equals(Rgb.all(volts.red()));
    return (fits ? volts : Rgb.all(volts.over(Colour.ALL).getAverage()))
        .map(each -> clamp(each, vgainV));
  }

  double nearestDelayNs(double nanoseconds) {
    return delayNs == 0 ? 0 : Math.round(clamp(nanoseconds, delayNs) / delayStepNs) * delayStepNs;
  }

  private static double clamp(double value, double max) {
    return value > 0 ? Math.min(value, max) : 0;
  }
}
