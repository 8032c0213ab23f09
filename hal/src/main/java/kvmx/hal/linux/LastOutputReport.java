package kvmx.hal.linux;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The lights that a computer last set, which it never says again, kept in memory for the next
 * process.
 */
final class LastOutputReport {
  private final @Nullable Path file;

  /** Takes a folder that outlives the process and is not on the card, if there is one. */
  LastOutputReport(@Nullable String folder, Path device) {
    file = folder == null ? null : Path.of(folder, device.getFileName() + ".lights");
  }

  OptionalInt recall() {
    try {
      byte[] kept = file == null ? new byte[0] : Files.readAllBytes(file);
      return kept.length == 1 ? OptionalInt.of(kept[0] & 0xFF) : OptionalInt.empty();
    } catch (IOException none) {
      return OptionalInt.empty();
    }
  }

  void keep(int report) {
    try {
      if (file != null) {
        Files.write(
            file, new byte[] {(byte) report}, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      }
    } catch (IOException e) {
      Log.LOG.debug("The lights were not kept: {}", e.getMessage());
    }
  }
}
