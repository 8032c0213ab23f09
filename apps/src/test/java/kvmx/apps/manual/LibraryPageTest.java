package kvmx.apps.manual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles each example of the library's page, and runs it with nothing but the libraries. */
class LibraryPageTest {
  private static final Pattern EXAMPLE =
      Pattern.compile("```java\n([^`]*?public class (\\w+)[^`]*)```\n\n```text\n([^`]*)```");

  @TempDir Path folder;

  /** What a program gets from hal, drivers and sim: no logging backend, and none of the daemon. */
  private static String libraries() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(
            path ->
                path.matches(
                    ".*/((hal|drivers|sim)/target/|pi4j-|jSerialComm|slf4j-api|jspecify).*"))
        .collect(Collectors.joining(File.pathSeparator));
  }

  private String run(String className, String source) throws IOException, InterruptedException {
    Path file = Files.writeString(folder.resolve(className + ".java"), source);
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                libraries(),
                file.toString())
            .redirectErrorStream(true)
            .start();
    String printed = new String(java.getInputStream().readAllBytes(), UTF_8);
    assertThat(java.waitFor()).as(printed).isZero();
    return printed;
  }

  @Test
  void everyExamplePrintsWhatThePageSaysAndNothingElse() throws Exception {
    String page = Files.readString(Path.of("../docs/library.md"));
    List<MatchResult> examples = EXAMPLE.matcher(page).results().toList();
    assertThat(examples).isNotEmpty().hasSize(page.split("```java", -1).length - 1);
    for (MatchResult example : examples) {
      assertThat(run(example.group(2), example.group(1))).isEqualTo(example.group(3));
    }
  }

  @Test
  void loadingPi4jPrintsNoWarningOfALogger() throws Exception {
    String source =
        """
        public class Plain {
          public static void main(String[] args) {
            kvmx.hal.linux.PiSetup.boardProblem();
            try (var pi = kvmx.hal.linux.LinuxPlatform.open()) {
              System.out.print("done");
            } catch (kvmx.hal.HardwareException notAPi) {
              System.out.print("done");
            }
          }
        }
        """;
    assertThat(run("Plain", source)).endsWith("done").doesNotContain("SLF4J", "LOGGER");
  }
}
