package kvmx.drivers;

import kvmx.hal.DigitalOutput;

/**
 * The video amplifiers of an ISL59311 or an EL4543. The first's Disable and the second's active-low
 * enable are the same thing: high turns video off. The serial block is a {@code Transceiver}.
 *
 * @deprecated {@link Isl59311} has both.
 */
@Deprecated
public final class LineDriver {
  private final DigitalOutput disable;

  public LineDriver(DigitalOutput disable) {
    this.disable = disable;
  }

  public void setVideo(boolean on) {
    disable.set(!on);
  }
}
