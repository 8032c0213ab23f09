package kvmx.control.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import kvmx.control.input.Arbiter;
import kvmx.control.input.Consoles;
import kvmx.control.input.InputSink;
import kvmx.control.input.UsbState;
import kvmx.drivers.Pilot;
import kvmx.hal.ThreadScheduler;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class MessagesTest {
  @Test
  void theBytesAreThoseOfTheManual() {
    ByteBuffer request = ByteBuffer.allocate(32);
    Messages.putPress(request, 0x04, true);
    Messages.putMove(request, -1, 2, 0, 0);
    Messages.putOutputs(request, new Outputs(Pilot.TONE, true, Consoles.TRANSMITTER));
    Messages.putDescribe(request);
    assertThat(HexFormat.of().formatHex(request.array(), 0, request.position()))
        .isEqualTo("010004" + "03ffff000200000000" + "04030102" + "05");
  }

  @Test
  void aReplyCarriesTheStateAndTheHealth() {
    ByteBuffer reply = ByteBuffer.allocate(32);
    TransmitterHealth health = new TransmitterHealth("1.2.3", 4_000_000_000L, 7, -12.0);
    Messages.putState(reply, Pilot.BARS, 0b101, UsbState.ASLEEP, Consoles.RECEIVER);
    Messages.putHealth(reply, health);
    assertThat(Messages.readState(reply.flip())).isEqualTo(0x040512);
    assertThat(Messages.readHealth(reply)).isEqualTo(health);
  }

  @Property(seed = "1", tries = 2000)
  void anyBytesAreSafeToRead(@ForAll @Size(max = 32) byte[] payload) {
    List<Integer> controls = new ArrayList<>();
    InputSink computer =
        new InputSink() {
          @Override
          public void press(int control, boolean down) {
            controls.add(control);
          }

          @Override
          public void move(int dx, int dy, int wheel, int pan) {}
        };
    Messages.readRequest(
        ByteBuffer.wrap(payload),
        new Arbiter(computer, new ThreadScheduler()).from(Consoles.RECEIVER),
        outputs -> assertThat(outputs.pilot()).isNotNull(),
        ratio -> assertThat(ratio.orElse(1)).isBetween(0.9, 1.1));
    assertThat(Messages.readTone(ByteBuffer.wrap(payload)).ratio().orElse(1)).isBetween(0.9, 1.1);
    assertThat(controls).allMatch(control -> control > 0 && control < 0x3000);
    ByteBuffer reply = ByteBuffer.wrap(payload);
    assertThat(Messages.usb(Messages.readState(reply))).isNotNull();
    TransmitterHealth health = Messages.readHealth(reply);
    assertThat(health == null ? "" : health.version()).doesNotContainPattern("\\p{Cntrl}");
  }
}
