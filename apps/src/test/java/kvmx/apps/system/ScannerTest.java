package kvmx.apps.system;

import static kvmx.hal.Nanos.MICROSECOND;
import static kvmx.hal.Nanos.MILLISECOND;
import static kvmx.hal.Nanos.MINUTE;
import static kvmx.hal.Nanos.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import kvmx.sim.Computer;
import kvmx.sim.DeskDevice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A barcode scanner is a keyboard that types as fast as it is polled. */
class ScannerTest {
  private static final int LEFT_SHIFT = 42;
  private static final int LARGEST_BARCODE = 7089;

  private final Extender extender = Extender.tuned(150);
  private final Computer computer = extender.far.computer();
  private final DeskDevice scanner = extender.board.pi().plugInput();

  /** Digits with Shift, each in one report and released in the next. Returns the usages pressed. */
  private List<Integer> scan(int characters, long nanosApart) {
    List<Integer> usages = new ArrayList<>();
    Random random = new Random(1);
    for (int i = 0; i < characters; i++) {
      int code = 2 + random.nextInt(10);
      usages.addAll(List.of(0xE1, code + 0x1C));
      for (int value : new int[] {1, 0}) {
        scanner.emit(DeskDevice.EV_KEY, LEFT_SHIFT, value, DeskDevice.EV_KEY, code, value);
        extender.run(nanosApart);
      }
    }
    return usages;
  }

  private List<Integer> pressed() {
    return computer.strokes().stream()
        .filter(Computer.Stroke::down)
        .map(Computer.Stroke::usage)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 125 * MICROSECOND, MILLISECOND})
  void theLargestBarcodeArrivesWholeAndReportForReport(long nanosApart) {
    extender.far.plug(extender.far.cable().withBitErrors(1e-4));
    long before = computer.reports();
    List<Integer> sent = scan(LARGEST_BARCODE, nanosApart);
    extender.await(
        "the end", 30 * SECOND, () -> computer.reports() - before >= 2 * LARGEST_BARCODE);

    assertThat(pressed()).isEqualTo(sent);
    assertThat(computer.held(Computer.Device.KEYBOARD)).isEmpty();
    assertThat(extender.receiver.status().number("console.lost")).isZero();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 500 * MICROSECOND})
  void pastEitherQueueTheLossIsCountedAndNoKeySticks(long nanosApart) {
    List<Integer> sent = scan(12_000, nanosApart);
    extender.run(MINUTE);

    assertThat(pressed()).hasSizeGreaterThan(2 * 8000).hasSizeLessThan(sent.size());
    assertThat(pressed().subList(0, 16_000)).isEqualTo(sent.subList(0, 16_000));
    assertThat(extender.status.number("console.lost")).isEqualTo(sent.size() - pressed().size());
    assertThat(computer.held(Computer.Device.KEYBOARD)).isEmpty();
    assertThat(extender.status.number("link.drops")).isZero();
  }

  @Test
  void theKeysOfOneReportKeepTheirOrderAndAWholeTapIsNotMergedAway() {
    scanner.emit(DeskDevice.EV_KEY, 48, 1, DeskDevice.EV_KEY, 30, 1);
    scanner.emit(DeskDevice.EV_KEY, 46, 1, DeskDevice.EV_KEY, 46, 0, DeskDevice.EV_KEY, 115, 1);
    extender.run(SECOND);
    assertThat(pressed()).containsExactly(5, 4, 6, 0xE9);
  }

  @Test
  void anOverrunOfTheKernelsBufferIsCounted() {
    scanner.overrun(() -> scanner.key(30, true));
    extender.run(15 * SECOND);
    assertThat(extender.status.number("console.lost")).isOne();
  }
}
