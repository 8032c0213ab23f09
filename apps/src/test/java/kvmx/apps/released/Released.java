package kvmx.apps.released;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Copies of what a release shipped, wrote and sent. They are never edited. */
public final class Released {
  static final Path FOLDER = Path.of("src/test/resources/released/0.1.0");

  private Released() {}

  public static List<String> lines(String name) {
    try {
      return Files.readAllLines(FOLDER.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<Path> boardFiles() throws IOException {
    try (Stream<Path> files = Files.list(FOLDER.resolve("boards"))) {
      return files.sorted().toList();
    }
  }
}
