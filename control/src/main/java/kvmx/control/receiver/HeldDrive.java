package kvmx.control.receiver;

import java.util.List;
import java.util.function.IntFunction;
import kvmx.control.tuning.Drive;
import kvmx.drivers.Colour;

/**
 * What an equalizer's pins were found set to.
 *
 * @param volts each VCTRL and then each VGAIN; empty if they cannot be read back
 */
record HeldDrive(List<Double> volts) {
  private static final double SAME_WITHIN_VOLTS = 0.00026; // half a step of the finest DAC

  /** Which of a row of drives, whose VCTRL rises from step to step, it is; 0 if it is none. */
  int stepsOf(IntFunction<Drive> drives, int mostSteps) {
    if (volts.isEmpty() || is(drives.apply(0))) {
      return 0;
    }
    int low = -mostSteps;
    for (int high = mostSteps; low < high; ) {
      int middle = Math.floorDiv(low + high, 2);
      if (vctrlOver(drives.apply(middle)) < -SAME_WITHIN_VOLTS) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    for (int steps = low;
        steps <= mostSteps && vctrlOver(drives.apply(steps)) <= SAME_WITHIN_VOLTS;
        steps++) {
      if (is(drives.apply(steps))) {
        return steps;
      }
    }
    return 0;
  }

  private double vctrlOver(Drive drive) {
    return drive.vctrlV().red() - volts.get(0);
  }

  private boolean is(Drive drive) {
    List<Double> vgain = volts.subList(volts.size() - Colour.ALL.size(), volts.size());
    return Math.abs(vctrlOver(drive)) <= SAME_WITHIN_VOLTS
        && Colour.ALL.stream()
            .allMatch(
                each -> Math.abs(drive.vgainV().get(each) - each.of(vgain)) <= SAME_WITHIN_VOLTS);
  }
}
