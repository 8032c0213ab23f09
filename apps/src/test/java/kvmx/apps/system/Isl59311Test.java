package kvmx.apps.system;

import static kvmx.hal.Nanos.MILLISECOND;
import static kvmx.hal.Nanos.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import kvmx.drivers.Isl59311;
import kvmx.hal.Platform;
import kvmx.hal.SerialPort;
import kvmx.sim.Cable;
import kvmx.sim.SimulatedPi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two drivers across a simulated pair, with no daemon. */
class Isl59311Test {
  private static final int BAUD = 500_000;
  private static final int TRANSMIT = 17;

  private final Extender boards = Extender.reference(1);
  private final Cable cable = boards.cable(100);
  private final List<Byte> heard = new ArrayList<>();

  private static Isl59311 on(SimulatedPi computer, boolean kernel) {
    Platform pi = computer.boot();
    SerialPort sdata = pi.serial("/dev/serial0", BAUD, kernel);
    return kernel
        ? Isl59311.withKernelDirection(sdata, BAUD, pi.scheduler())
        : Isl59311.withTransmitPin(pi.output(TRANSMIT), sdata, BAUD, pi.scheduler());
  }

  private Isl59311 startEcho(boolean kernel) {
    Isl59311 chip = on(boards.far.pi(), kernel);
    chip.answer(
        request -> {
          heard.add(request[0]);
          return request;
        });
    return chip;
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void everyRequestArrivesOnceThroughNoise(boolean nearByKernel, boolean farByKernel) {
    boards.far.plug(cable.withBitErrors(3e-4));
    Isl59311 far = startEcho(farByKernel);
    Isl59311 near = on(boards.board.pi(), nearByKernel);
    for (int i = 0; i < 120; i++) {
      byte[] request = new byte[1 + i % Isl59311.MOST_BYTES];
      request[0] = (byte) i;
      assertThat(near.ask(request).orElseThrow()).isEqualTo(request);
      assertThat(boards.board.pi().isHigh(TRANSMIT)).isFalse();
    }
    assertThat(heard).hasSize(120).isSorted().doesNotHaveDuplicates();
    assertThat(far.damagedFrames()).isPositive();
    boards.run(SECOND);
  }

  @Test
  void aRequestThatFailedIsNeverSentLaterAndARestartIsOutlasted() {
    boards.far.plug(cable);
    Isl59311 near = on(boards.board.pi(), false);
    assertThat(near.ask(new byte[] {1})).isEmpty();
    Isl59311 far = startEcho(false);
    assertThat(near.ask(new byte[] {2})).isPresent();
    far.close();
    assertThat(near.ask(new byte[] {3})).isEmpty();
    assertThat(boards.board.pi().isHigh(TRANSMIT)).isFalse();
    startEcho(true);
    assertThat(near.ask(new byte[] {4})).isPresent();
    startEcho(false);
    assertThat(near.ask(new byte[] {5})).isPresent();
    assertThat(heard).map(Byte::intValue).containsExactly(2, 4, 5);
    assertThat(boards.simulation.time().nanos()).isLessThan(1200 * MILLISECOND);
  }

  @Test
  void misuseIsNamed() {
    Isl59311 far = startEcho(true);
    assertThatThrownBy(() -> far.ask(new byte[33]))
        .hasMessageContaining("33 bytes is outside 1 to 32");
    assertThatThrownBy(() -> far.ask(new byte[1])).hasMessageContaining("either asks or answers");
    assertThatThrownBy(() -> far.setVideo(false)).hasMessageContaining("withDisable");
  }
}
