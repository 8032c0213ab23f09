package kvmx.control.input;

import java.util.BitSet;
import kvmx.hal.InputDevice;

/**
 * A touchpad, as the ordinary mouse. One finger moves it; two scroll, or make a click a right one.
 */
final class Touchpad implements Surface {
  private static final int BTN_TOOL_DOUBLETAP = 0x14D;
  private static final int BTN_TOOL_QUADTAP = 0x14F;
  private static final double COUNTS_PER_MM = 12;
  private static final double USUAL_WIDTH_MM = 100;
  private static final double MM_PER_NOTCH = 3;

  private final InputDevice device;
  private final InputSink sink;
  private final BitSet held = new BitSet(Controls.EVDEV_CODES);
  private final int[] place = new int[2];
  private final double[] sentPlace = new double[2];
  private final double[] unitsPerMm = {COUNTS_PER_MM, COUNTS_PER_MM};
  private boolean fingersChanged;

  Touchpad(InputDevice device, InputSink sink) {
    this.device = device;
    this.sink = sink;
  }

  @Override
  public void askAgain() {
    for (int code = 0; code < place.length; code++) {
      InputDevice.Axis axis = device.axis(code).orElse(null);
      if (axis != null) {
        place[code] = axis.value();
        double guess =
            code == 0 ? ((double) axis.max() - axis.min()) / USUAL_WIDTH_MM : unitsPerMm[0];
        unitsPerMm[code] = axis.unitsPerMm() > 0 ? axis.unitsPerMm() : guess;
      }
    }
    fingersChanged = true;
  }

  @Override
  public void axis(int code, int value) {
    place[code] = value;
  }

  @Override
  public void key(int code, boolean down) {
    held.set(code, down);
    fingersChanged |= code >= BTN_TOUCH && code <= BTN_TOOL_QUADTAP;
  }

  /** The place jumps whenever a finger lands or leaves, and that is no motion. */
  @Override
  public void endPacket(boolean movedAsAMouse) {
    if (fingersChanged || !held.get(BTN_TOUCH)) {
      sentPlace[0] = place[0];
      sentPlace[1] = place[1];
      fingersChanged = false;
      return;
    }
    boolean scrolls = held.get(BTN_TOOL_DOUBLETAP) && !held.get(BTN_LEFT);
    double stepMm = scrolls ? MM_PER_NOTCH : 1 / COUNTS_PER_MM;
    int across = takeSteps(0, stepMm);
    int down = takeSteps(1, stepMm);
    if ((across | down) != 0) {
      sink.move(
          scrolls ? 0 : across, scrolls ? 0 : down, scrolls ? -down : 0, scrolls ? across : 0);
    }
  }

  /** What is less than a step waits for the next packet. */
  private int takeSteps(int code, double stepMm) {
    double unitsPerStep = unitsPerMm[code] * stepMm;
    int steps = (int) ((place[code] - sentPlace[code]) / unitsPerStep);
    sentPlace[code] += steps * unitsPerStep;
    return steps;
  }

  @Override
  public int prepare(int code) {
    return Controls.ofEvdev(code == BTN_LEFT && held.get(BTN_TOOL_DOUBLETAP) ? BTN_LEFT + 1 : code);
  }
}
