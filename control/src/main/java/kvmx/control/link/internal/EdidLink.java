package kvmx.control.link.internal;

import java.util.Optional;
import kvmx.control.monitor.internal.Edid;

/** The way from the monitor's EDID to the computer's. */
public interface EdidLink {
  /** One that is not to be written is only compared with what the transmitter has. */
  void offer(Optional<Edid> edid, boolean write);

  FarEdid far();
}
