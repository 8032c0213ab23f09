package kvmx.hal.linux;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.pi4j.boardinfo.datareader.CpuInfoReader;
import com.pi4j.boardinfo.util.BoardInfoHelper;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A Raspberry Pi's revision code, read by its fields, so that no list of boards goes out of date.
 */
record PiRevision(long code) {
  private static final Pattern LINE =
      Pattern.compile("(?m)^Revision\\s*:\\s*(\\p{XDigit}{4,8})\\s*$");
  private static final long NEW_STYLE = 1 << 23;
  private static final int BCM2835 = 0;
  private static final int BCM2712 = 4;

  /** From the kernel's own line, or else from the device tree, as a mainline kernel needs. */
  static Optional<PiRevision> read(Path root) {
    try {
      Matcher line = LINE.matcher(Files.readString(root.resolve("proc/cpuinfo"), ISO_8859_1));
      if (line.find() && Long.parseLong(line.group(1), 16) != 0) {
        return Optional.of(new PiRevision(Long.parseLong(line.group(1), 16)));
      }
      byte[] word = Files.readAllBytes(root.resolve("proc/device-tree/system/linux,revision"));
      return Optional.of(new PiRevision(new BigInteger(1, word).longValue()));
    } catch (IOException notAPi) {
      return Optional.empty();
    }
  }

  private int processor() {
    return (code & NEW_STYLE) == 0 ? BCM2835 : (int) (code >> 12) & 0xF;
  }

  /** Pi4J's libraries need ARMv7 or later. */
  boolean canRun() {
    return processor() != BCM2835;
  }

  /** Whether its pins are those of an RP1: a Pi 5, a 500, a CM5, and perhaps what follows them. */
  boolean hasRp1() {
    return processor() >= BCM2712;
  }

  /**
   * Pi4J opens no pin on a board that is not in its list, so it is shown one of the same family.
   */
  void introduceToPi4j() throws IOException {
    if (canRun() && !BoardInfoHelper.runningOnRaspberryPi()) {
      Path cpuInfo = Files.createTempFile("kvmx", null);
      try {
        Files.writeString(cpuInfo, "Revision : " + (hasRp1() ? "c04170" : "c03111") + "\n");
        CpuInfoReader.setCpuInfoFilePath(cpuInfo.toString());
        BoardInfoHelper.reinitialize();
      } finally {
        CpuInfoReader.setCpuInfoFilePath("/proc/cpuinfo");
        Files.delete(cpuInfo);
      }
    }
  }
}
