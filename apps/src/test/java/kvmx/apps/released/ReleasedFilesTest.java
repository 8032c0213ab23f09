package kvmx.apps.released;

import static kvmx.hal.Nanos.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import kvmx.apps.board.Board;
import kvmx.apps.board.BoardFile;
import kvmx.apps.board.ReceiverBoardFile;
import kvmx.apps.demo.Rig;
import kvmx.apps.system.Extender;
import kvmx.apps.system.StatusSchema;
import kvmx.control.state.SavedState;
import kvmx.control.state.StateFolder;
import kvmx.control.text.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What users stored with a release opens whole, and what they read from it is still there. */
class ReleasedFilesTest {
  private static final Path SCHEMA = Released.FOLDER.resolve("status.schema.json");

  @TempDir Path folder;

  private static Extender running(Path boardFile) {
    Board board = BoardFile.load(boardFile.toString(), List.of());
    Extender extender =
        new Extender(
            board.end() instanceof ReceiverBoardFile
                ? Rig.around(board, 1)
                : new Rig(
                    BoardFile.load(
                        Released.FOLDER.resolve("boards/reference-receiver.toml").toString(),
                        List.of()),
                    board,
                    1));
    extender.powerUp(extender.cable(100)).run(3 * SECOND);
    return extender;
  }

  private static List<String> wiring(Path boardFile) {
    return BoardFile.load(boardFile.toString(), List.of()).wiring().stream()
        .map(pin -> boardFile.getFileName() + " " + pin.key() + " " + pin.resource())
        .toList();
  }

  @ParameterizedTest
  @MethodSource("kvmx.apps.released.Released#boardFiles")
  void aBoardFileClaimsTheSamePinsAndGivesAPicture(Path file) {
    assertThat(wiring(file))
        .containsExactlyInAnyOrderElementsOf(
            Released.lines("wiring.txt").stream()
                .filter(line -> line.startsWith(file.getFileName() + " "))
                .toList());
    Extender extender = running(file);
    assertThat(extender.scope().showing()).isTrue();
    assertThat(extender.scope().isInSpec() || !extender.status.fields().containsKey("tune"))
        .as("%s", extender.scope())
        .isTrue();
    assertThat(extender.alarms()).isEmpty();
    assertThat(StatusSchema.errors(SCHEMA, extender.status)).isEmpty();
  }

  private static Names namesOfEveryBoard(Path scratch) throws IOException {
    Names names = new Names();
    for (Path file : Released.boardFiles()) {
      if (BoardFile.load(file.toString(), List.of()).end() instanceof ReceiverBoardFile) {
        Extender extender = running(file);
        names.add(extender.receiver, scratch);
        if (file.endsWith("reference-receiver.toml")) {
          extender.far.plug(extender.cable(100).shortedAt(20));
          extender.awaitState("fault");
          names.add(extender.receiver, scratch);
        }
      }
    }
    return names;
  }

  @Test
  void everyFieldSettingMetricAndEntityIsStillThere() throws IOException {
    assertThat(namesOfEveryBoard(folder).lines).containsAll(Released.lines("names.txt"));
  }

  @Test
  void savedStateGivesTheSameSettingsAndTune() throws IOException {
    Files.copy(Released.FOLDER.resolve("state.json"), folder.resolve("state.json"));
    SavedState state;
    try (StateFolder store = StateFolder.open(folder)) {
      state = store.load().orElseThrow();
    }
    Extender extender =
        Extender.of(Released.FOLDER.resolve("boards/reference-receiver.toml").toString(), 1);
    extender.rig.store().save(state);
    extender.startReceiver();

    Document then = Document.parse(Files.readAllBytes(Released.FOLDER.resolve("status.json")));
    for (String section : List.of("settings", "cable", "tune")) {
      assertThat(Document.parse(extender.status.toBytes()).object(section).fields())
          .containsAllEntriesOf(then.object(section).fields());
    }
  }
}
