package kvmx.drivers.internal;

import kvmx.drivers.Dac;
import kvmx.hal.AnalogOutput;

/** What the daemon needs of any DAC. */
public interface DacChip extends Dac {
  /** An output, from 0, as seen behind a divider; the ratio is 1 if there is none. */
  AnalogOutput output(int channel, double dividerRatio);
}
