package kvmx.apps.board;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A transmitter's parts.
 *
 * @param pilotGpios bit 0 first; empty if there is no pilot source
 * @param gadgetDevices of the keyboard, the mouse, the media keys and, if it has one, the absolute
 *     pointer
 */
public record TransmitterBoardFile(
    String driverPart,
    @Nullable Integer disableGpio,
    List<Integer> pilotGpios,
    List<String> gadgetDevices)
    implements Board.End {
  public Optional<String> pointerDevice() {
    return gadgetDevices.stream().skip(3).findFirst();
  }
}
