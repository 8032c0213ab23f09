package kvmx.apps.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import kvmx.apps.board.Board;
import kvmx.apps.board.BoardFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ServicesTest {
  @TempDir Path folder;

  /** Of a board file with these lines added, each as KEY=TEXT. */
  private List<String> problems(String... keys) throws IOException {
    String wiring =
        Files.readString(Path.of("../board-configs/minimal-receiver.toml"))
            .replaceAll("(?s)\\[(mqtt|web)].*?\\n\\n", "");
    String added =
        Stream.of(keys)
            .map(key -> key.replaceFirst("=(.*)", " = '$1'\n"))
            .collect(Collectors.joining());
    Path file =
        Files.writeString(
            folder.resolve("board.toml"),
            "web.enabled = true\nmqtt.user = 'desk'\n" + added + wiring);
    Map<String, List<String>> faults = new HashMap<>();
    Board board =
        BoardFile.loadDespiteNetwork(
            file.toString(),
            List.of(),
            (key, fault) -> faults.computeIfAbsent(key, unused -> new ArrayList<>()).add(fault));
    try (Services services = new Services(board.receiver("this test").network(), faults, "desk")) {
      return services.problems();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "web.token_file=/nowhere/token, The web page",
    "web.port=70000, The web page",
    "web.listen=0.0.0.0, The web page",
    "web.prot=80, The web page",
    "mqtt.password_file=/nowhere/password, MQTT",
    "mqtt.broker=gopher://x, MQTT",
    "id=a/b, MQTT"
  })
  void aFaultOfOneServiceTurnsOnlyThatOneOff(String override, String service) throws IOException {
    assertThat(problems(override)).singleElement().asString().startsWith(service + " stays off");
  }

  @Test
  void anUnreadableReadOnlyLeavesNoWayInOpen() throws IOException {
    assertThat(problems("read_only=perhaps")).hasSize(2);
    assertThat(problems()).isEmpty();
  }

  @Test
  void aFaultOfTheWiringStillStopsIt() {
    assertThatThrownBy(() -> problems("web.port=70000", "supply.input=rail.0"))
        .hasMessageContaining("[adc.rail]");
  }
}
