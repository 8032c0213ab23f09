package kvmx.hal.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PiRevisionTest {
  @TempDir Path root;

  private Optional<String> problemOn(String revision) throws IOException {
    Files.writeString(
        Files.createDirectories(root.resolve("proc")).resolve("cpuinfo"),
        "CPU revision\t: 3\nRevision\t: " + revision + "\nSerial\t\t: 1\n");
    return new PiSetup(root).revisionProblem(() -> false);
  }

  @ParameterizedTest
  @CsvSource({
    "c03131, Pi 400, false",
    "80c03114, Pi 4 with a flag, false",
    "902121, a later Zero 2 W, false",
    "a03150, CM4S, false",
    "a02082, Pi 3, false",
    "d04171, Pi 5, true",
    "d04190, Pi 500, true",
    "c04180, CM5, true",
    "b041a0, CM5 Lite, true",
    "e051f0, one to come, true"
  })
  void aBoardIsKnownByItsFields(String revision, String board, boolean hasRp1) throws IOException {
    assertThat(problemOn(revision)).as(board).isEmpty();
    assertThat(PiRevision.read(root).orElseThrow().hasRp1()).as(board).isEqualTo(hasRp1);
  }

  @ParameterizedTest
  @CsvSource({"9000c1, ARMv6", "000e, ARMv6", "1000010, ARMv6", "0000, not a Raspberry Pi"})
  void whatCannotWorkIsToldWhy(String revision, String why) throws IOException {
    assertThat(problemOn(revision).orElseThrow()).contains(why);
  }

  @Test
  void aMainlineKernelGivesTheCodeInItsDeviceTree() throws IOException {
    Files.write(
        Files.createDirectories(root.resolve("proc/device-tree/system")).resolve("linux,revision"),
        HexFormat.of().parseHex("80d04171"));
    assertThat(problemOn("0000")).isEmpty();
    assertThat(PiRevision.read(root)).contains(new PiRevision(0x80d04171L));
  }
}
