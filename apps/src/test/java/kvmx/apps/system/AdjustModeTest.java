package kvmx.apps.system;

import static kvmx.hal.Nanos.MILLISECOND;
import static kvmx.hal.Nanos.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import kvmx.sim.Computer;
import kvmx.sim.DeskDevice;
import kvmx.sim.Scope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdjustModeTest {
  private static final int ESCAPE = 1;
  private static final int KEY_R = 19;
  private static final int KEY_T = 20;
  private static final int ENTER = 28;
  private static final int CTRL = 29;
  private static final int KEY_A = 30;
  private static final int ALT = 56;
  private static final int F12 = 88;
  private static final int UP = 103;
  private static final int LEFT = 105;

  private final Extender extender = Extender.tuned(100);
  private final Computer computer = extender.far.computer();
  private final DeskDevice keyboard = extender.board.pi().plugInput();

  private void chord(int... codes) {
    Arrays.stream(codes).forEach(code -> keyboard.key(code, true));
    Arrays.stream(codes).forEach(code -> keyboard.key(code, false));
    extender.run(20 * MILLISECOND);
  }

  private void type(int... codes) {
    Arrays.stream(codes).forEach(this::chord);
  }

  private Set<Integer> lightsOverASecond() {
    Set<Integer> seen = new HashSet<>();
    for (int i = 0; i < 10; i++) {
      extender.run(100 * MILLISECOND);
      seen.add(keyboard.lights());
    }
    return seen;
  }

  @Test
  void arrowsTrimEnterKeepsAndTheComputerSeesOnlyTheModifiers() {
    chord(CTRL, ALT, F12);
    type(UP, UP, UP, UP, LEFT, LEFT, KEY_A, ENTER);
    assertThat(extender.scope().worstGainDb()).isCloseTo(1, within(0.2));
    assertThat(extender.status.number("settings.eq_db")).isEqualTo(-0.5);
    assertThat(computer.strokes()).extracting(Computer.Stroke::usage).containsOnly(0xE0, 0xE2);
    assertThat(computer.held(Computer.Device.KEYBOARD)).isEmpty();
    type(KEY_A);
    assertThat(computer.strokes()).extracting(Computer.Stroke::usage).endsWith(4, 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{'red_db': 2, 'eq_db': 1}", "{'vctrl_v': 0.1}"})
  void escapeUndoesEvenAReset(String before) {
    extender.set(before);
    Scope picture = extender.scope();
    chord(CTRL, ALT, F12);
    type(KEY_R);
    assertThat(extender.scope()).matches(extender::isRight);
    type(UP, ESCAPE);
    assertThat(extender.scope()).isEqualTo(picture);
  }

  @Test
  void oneKeyRetunesAndTrimsStopAtTheirRange() {
    chord(CTRL, ALT, F12);
    type(KEY_T);
    IntStream.range(0, 30).forEach(i -> type(LEFT));
    assertThat(extender.events("tune")).hasSize(1);
    assertThat(extender.status.number("settings.eq_db")).isEqualTo(-6);
  }

  @Test
  void theLightsBlinkUntilItTimesOutAndUndoes() {
    computer.setLights(0b001);
    chord(CTRL, ALT, F12);
    type(UP);
    assertThat(lightsOverASecond()).containsOnly(0, 0b111);
    extender.run(30 * SECOND);
    assertThat(lightsOverASecond()).containsOnly(0b001);
    assertThat(extender.status.number("settings.gain_db")).isZero();
  }

  @Test
  void worksWithNoTransmitter() {
    extender.far.pi().kill();
    extender.awaitAlarm("link_down");
    chord(CTRL, ALT, F12);
    type(UP, ENTER);
    assertThat(extender.status.number("settings.gain_db")).isEqualTo(0.25);
  }

  @Test
  void theChordCanBeAnother() {
    Extender other = Extender.reference(1, "console.chord=Meta + A");
    other.powerUp(other.cable(10)).awaitTuned();
    DeskDevice keys = other.board.pi().plugInput();
    List.of(126, KEY_A).forEach(code -> keys.key(code, true));
    other.await("the mode", 2 * SECOND, () -> other.status.isTrue("console.adjusting"));
    assertThat(other.far.computer().strokes())
        .extracting(Computer.Stroke::usage)
        .containsOnly(0xE7);
  }
}
