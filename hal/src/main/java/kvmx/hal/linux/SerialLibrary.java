package kvmx.hal.linux;

import static kvmx.hal.linux.Log.LOG;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/**
 * Loads jSerialComm from a private folder. Left alone, it trusts whatever it finds at a fixed path
 * in /tmp, where any user could leave code for {@code sudo kvmx doctor} to run.
 */
final class SerialLibrary {
  private static final String TEMPORARY_FOLDER = "java.io.tmpdir";

  private SerialLibrary() {}

  static void load() throws IOException {
    String shared = System.getProperty(TEMPORARY_FOLDER);
    Path own = Files.createTempDirectory("kvmx");
    System.setProperty(TEMPORARY_FOLDER, own.toString());
    try {
      LOG.debug("jSerialComm {}", com.fazecast.jSerialComm.SerialPort.getVersion());
    } finally {
      System.setProperty(TEMPORARY_FOLDER, shared);
      try (Stream<Path> unpacked = Files.walk(own)) {
        unpacked.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
      }
    }
  }
}
