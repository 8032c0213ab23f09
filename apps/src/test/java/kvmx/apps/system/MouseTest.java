package kvmx.apps.system;

import static kvmx.hal.Nanos.MILLISECOND;
import static kvmx.hal.Nanos.SECOND;
import static kvmx.sim.DeskDevice.EV_KEY;
import static kvmx.sim.DeskDevice.EV_REL;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import kvmx.sim.Computer;
import kvmx.sim.DeskDevice;
import org.junit.jupiter.api.Test;

class MouseTest {
  private static final int BTN_LEFT = 0x110;

  private final Extender extender = Extender.tuned(120);
  private final Computer computer = extender.far.computer();
  private final DeskDevice mouse = extender.board.pi().plugInput();

  @Test
  void everyClickOfAFastMouseLandsWhereItWasMadeOnANoisyLink() {
    extender.far.plug(extender.far.cable().withBitErrors(5e-4));
    Random random = new Random(2);
    long[] sums = new long[4];
    BitSet down = new BitSet();
    List<String> clicks = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      int[] move = {
        random.nextInt(-400, 401),
        random.nextInt(-400, 401),
        random.nextInt(-1, 2),
        random.nextInt(-1, 2)
      };
      Arrays.setAll(sums, axis -> sums[axis] + move[axis]);
      int button = random.nextInt(5);
      boolean clicked = random.nextInt(20) == 0;
      if (clicked) {
        down.flip(button);
        clicks.add(button + " " + down.get(button) + " " + sums[0] + " " + sums[1]);
      }
      mouse.emit(
          EV_KEY,
          BTN_LEFT + button,
          !clicked ? 2 : down.get(button) ? 1 : 0,
          EV_REL,
          0,
          move[0],
          EV_REL,
          1,
          move[1],
          EV_REL,
          8,
          move[2],
          EV_REL,
          6,
          move[3]);
      extender.run(MILLISECOND);
    }
    extender.run(100 * MILLISECOND);
    assertThat(computer.axes()).isEqualTo(Arrays.stream(sums).boxed().toList());
    assertThat(computer.strokes())
        .extracting(click -> click.usage() + " " + click.down() + " " + click.x() + " " + click.y())
        .isEqualTo(clicks);
  }

  @Test
  void aMoveTooLargeForAReportOrAFrameIsSplit() {
    mouse.move(100_000, -33);
    extender.run(2 * SECOND);
    assertThat(computer.axes()).containsExactly(100_000L, -33L, 0L, 0L);
  }

  @Test
  void buttonsAndAxesThatAreNotCarriedAreIgnored() {
    mouse.emit(
        EV_KEY,
        BTN_LEFT + 5,
        1,
        EV_KEY,
        0x14A,
        1,
        EV_REL,
        11,
        120,
        EV_REL,
        7,
        3,
        3,
        0,
        500,
        4,
        4,
        0x90001);
    extender.run(SECOND);
    assertThat(computer.strokes()).isEmpty();
    assertThat(computer.axes()).containsOnly(0L);
  }

  @Test
  void aModifierAndAClickKeepTheirOrderBehindALongMove() {
    DeskDevice keyboard = extender.board.pi().plugInput();
    keyboard.key(29, true);
    mouse.move(5000, 0);
    mouse.key(BTN_LEFT, true);
    keyboard.key(29, false);
    extender.run(SECOND);
    assertThat(computer.strokes())
        .extracting(Computer.Stroke::usage)
        .containsExactly(0xE0, 0, 0xE0);
  }
}
