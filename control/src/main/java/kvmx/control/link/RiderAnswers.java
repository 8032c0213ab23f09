package kvmx.control.link;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kvmx.control.monitor.internal.EdidKeeper;
import kvmx.control.serial.internal.SerialBuffers;
import org.jspecify.annotations.Nullable;

/** The transmitter's side of what rides on the link. What its board lacks stays unanswered. */
final class RiderAnswers implements AutoCloseable {
  private final List<Runnable> closers = new ArrayList<>();
  private SerialExchange.@Nullable Answering serial;
  private EdidExchange.@Nullable Answering edid;

  void add(SerialBuffers port) {
    serial = new SerialExchange.Answering(port);
    closers.add(port::close);
    port.start(() -> {});
  }

  void add(EdidKeeper keeper) {
    edid = new EdidExchange.Answering(keeper);
    closers.add(keeper::close);
    keeper.start();
  }

  int features() {
    return (edid == null ? 0 : Features.EDID) | (serial == null ? 0 : Features.SERIAL);
  }

  Optional<EdidKeeper.State> edidState() {
    return Optional.ofNullable(edid).map(EdidExchange.Answering::state);
  }

  /** With the receiver's features; or with none, when it has gone. */
  void connect(int receiverFeatures) {
    if (serial != null) {
      serial.connected((receiverFeatures & Features.SERIAL) != 0);
    }
  }

  /** Another request has come in the same session. */
  void heard() {
    if (serial != null) {
      serial.heard();
    }
  }

  void answer(Messages.Question question, ByteBuffer request, ByteBuffer reply) {
    if (question == Messages.Question.SERIAL && serial != null) {
      serial.answer(request, reply);
    } else if (question == Messages.Question.EDID && edid != null) {
      edid.answer(request, reply);
    }
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }
}
