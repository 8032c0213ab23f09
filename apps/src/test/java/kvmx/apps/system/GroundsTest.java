package kvmx.apps.system;

import static kvmx.hal.Nanos.MINUTE;
import static kvmx.hal.Nanos.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import kvmx.apps.board.Board;
import kvmx.apps.board.BoardFile;
import kvmx.apps.board.Wiring;
import kvmx.sim.Scope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The ohmmeter also reads the grounds, the mains and the far end's power. The link knows better.
 */
class GroundsTest {
  @ParameterizedTest
  @ValueSource(doubles = {-0.5, 0.5})
  void aShortCableTunesWhateverTheGrounds(double volts) {
    Extender extender = Extender.reference(1);
    extender.far.setGround(volts, 0, 50);
    extender.powerUp(extender.cable(3)).awaitAllWell();
    assertThat(extender.events("alarm_raised")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"reference, 50", "reference, 60", "reference-b, 50", "reference-b, 60"})
  void humCostsNoTuneNoAlarmAndNoWrite(String boards, double hertz) {
    for (int seed = 0; seed < 5; seed++) {
      Extender extender = Extender.of(boards + "-receiver", seed);
      extender.far.setGround(-0.2, 0.3, hertz);
      extender.calibrated().settledOn(5 + 42 * seed).run(10 * SECOND);
      List<Integer> writes = List.of(extender.board.eepromWrites(), extender.rig.store().writes());
      extender.run(5 * MINUTE);
      extender.startReceiver();
      extender.run(MINUTE);
      extender.far.pi().kill();
      extender.run(MINUTE);
      extender.startTransmitter();
      extender.run(MINUTE);
      assertThat(List.of(extender.flashes, extender.disturbances))
          .as("seed %d", seed)
          .containsOnly(0);
      assertThat(extender.events("alarm_raised"))
          .extracting(event -> event.text("code"))
          .containsExactly("link_down");
      assertThat(List.of(extender.board.eepromWrites(), extender.rig.store().writes()))
          .isEqualTo(writes);
    }
  }

  @Test
  void aJumpOfTheGroundsUnderALiveLinkIsNeitherANewCableNorWarmth() {
    Extender extender = Extender.reference(1);
    extender.far.setGround(-0.5, 0, 50);
    Scope before = extender.settledOn(120).scope();
    extender.far.setGround(0.5, 0, 50);
    extender.run(5 * MINUTE);
    assertThat(extender.scope().meanFlatnessDb()).isCloseTo(before.meanFlatnessDb(), within(0.1));
    assertThat(extender.events).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ohmmeter.series_ohms=50", "ohmmeter.series_ohms=2000"})
  void aLiveLinkDisprovesAShortAndAnOpenPair(String wrongMeter) {
    Extender extender = Extender.reference(1);
    Board board = BoardFile.load(BoardFile.REFERENCE_RECEIVER, List.of(wrongMeter));
    extender.far.plug(extender.cable(80));
    extender.startTransmitter();
    extender.receiver =
        new Wiring(board, extender.board.pi().boot())
            .startReceiver("desk", extender.rig.store(), unit -> unit.observe(extender));
    extender.awaitAllWell();
    extender.run(MINUTE);
    assertThat(extender.alarms()).isEmpty();
    assertThat(extender.status.get("cable.length_m")).isNull();
  }

  @Test
  void aTransmitterWithNoPowerIsNoShortAndKeepsItsTune() {
    int saidSo = 0;
    for (int seed = 0; seed < 30; seed++) {
      Extender extender = Extender.revisionB(seed).calibrated().settledOn(1 + 6 * seed);
      extender.far.setPowered(false);
      saidSo += extender.awaitAlarm("link_down").contains("seems to have no power") ? 1 : 0;
      if (seed % 2 == 0) {
        extender.startReceiver();
      }
      extender.run(10 * SECOND);
      assertThat(extender.alarms()).containsExactly("link_down");
      extender.far.setPowered(true);
      assertThat(extender.scope())
          .as("seed %d, before its Pi has booted", seed)
          .matches(extender::isRight);
      extender.run(5 * SECOND);
      extender.startTransmitter();
      extender.awaitAllWell();
      assertThat(extender.events("tune")).isEmpty();
    }
    assertThat(saidSo).as("the rest read too near to normal to tell").isGreaterThan(24);
  }

  @Test
  void aCableThatGoesInBeforeTheTransmittersPowerIsMeasuredWhenThatComes() {
    for (int seed = 0; seed < 20; seed++) {
      Extender extender = Extender.revisionB(seed).calibrated();
      double metres = 3 + 9 * seed;
      extender.far.setPowered(false);
      extender.far.plug(extender.cable(metres));
      extender.startReceiver();
      assertThat(extender.awaitAlarm("link_down")).contains("power");
      assertThat(extender.alarms()).hasSize(1);
      extender.far.setPowered(true);
      extender.startTransmitter();
      extender.awaitAllWell();
      assertThat(extender.status.number("cable.length_m"))
          .isCloseTo(metres, within(2 + 0.05 * metres));
    }
  }

  @Test
  void aShorterCableThatWentInUnseenIsEstimatedIfItsPictureArrives() {
    Extender extender = Extender.tuned(150);
    extender.board.cyclePower();
    extender.far.pi().kill();
    extender.far.plug(extender.cable(40));
    extender.startReceiver();
    extender.awaitState("estimated");
    assertThat(extender.scope().meanFlatnessDb()).isCloseTo(0, within(1.5));
  }
}
