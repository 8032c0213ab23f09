package kvmx.sim;

import java.util.Arrays;
import java.util.Random;

/** An EL9115's serial port and its four registers. */
final class El9115Model {
  final int[] registers = new int[4];

  final double[] offsetVolts = new double[3];

  /** What each test pin shows with no signal. */
  final double[] leakageNs = new double[3];

  private double lossPerCell;
  private boolean clockWasHigh;
  private int word;
  private int bitCount;

  void pins(boolean notEnable, boolean data, boolean clockHigh) {
    if (notEnable) {
      word = 0;
      bitCount = 0;
    } else if (clockWasHigh && !clockHigh) {
      word = 2 * word + (data ? 1 : 0);
      if (++bitCount == 8 && word < 128) {
        registers[word / 32] = word % 32;
      }
    }
    clockWasHigh = clockHigh;
  }

  /** Gives it the errors of a real part. */
  void drawFlaws(Random flaws) {
    lossPerCell = flaws.nextDouble(0.004); // 12 % over all 31, at worst
    Arrays.setAll(offsetVolts, colour -> flaws.nextDouble(-0.2, 0.06));
    Arrays.setAll(leakageNs, colour -> flaws.nextDouble(-1, 1));
  }

  double gain(int colour) {
    return Math.pow(1 - lossPerCell, registers[colour + 1]);
  }

  double delayNs(int colour) {
    return 2.0 * registers[colour + 1];
  }

  /** The test pins work only if the video crosses their slicing level. */
  boolean slices(double peakVolts) {
    int level = registers[0] / 2;
    return level > 0 && level < 8 && level * 0.05 < peakVolts;
  }
}
