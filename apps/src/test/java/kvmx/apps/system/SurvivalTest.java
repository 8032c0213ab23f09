package kvmx.apps.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static kvmx.hal.Nanos.MILLISECOND;
import static kvmx.hal.Nanos.MINUTE;
import static kvmx.hal.Nanos.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import kvmx.control.settings.Command;
import kvmx.hal.Platform;
import kvmx.sim.Computer;
import kvmx.sim.DeskDevice;
import kvmx.sim.Scope;
import org.junit.jupiter.api.Test;

class SurvivalTest {
  private static final int SENSE_GPIO = 22;

  private final Extender extender = Extender.tuned(130);

  @Test
  void aStopOrCrashOfEitherDaemonLeavesThePictureAlone() {
    List<Runnable> endings =
        List.of(
            () -> extender.receiver.close(),
            extender.board.pi()::kill,
            () -> extender.transmitter.close(),
            extender.far.pi()::kill);
    for (Runnable ending : endings) {
      ending.run();
      extender.run(3 * SECOND);
      extender.startReceiver();
      extender.startTransmitter();
      extender.awaitAllWell();
    }
    assertThat(extender.disturbances).isZero();
    assertThat(extender.events("tune")).isEmpty();
  }

  @Test
  void aPilotIsALease() {
    extender.set("{'pattern': 'white'}");
    extender.board.pi().kill();
    assertThat(extender.await("video", 5 * SECOND, () -> extender.scope().showing()))
        .isLessThan(2 * SECOND);
  }

  @Test
  void aCleanStopEndsAPatternAtOnce() {
    extender.set("{'pattern': 'white'}");
    extender.receiver.close();
    assertThat(extender.scope()).matches(extender::isRight);
  }

  @Test
  void aCrashAtAnyMomentOfATuneIsPutRightAtTheNextStart() {
    for (int crashAtMs = 0; crashAtMs < 130; crashAtMs += 3) {
      extender.simulation.time().after(crashAtMs * MILLISECOND, extender.board.pi()::kill);
      extender.receiver.submit(Command.fromValue("action", "tune".getBytes(UTF_8)), result -> {});
      extender.run(200 * MILLISECOND);
      extender.startReceiver();
      extender.run(50 * MILLISECOND);
      assertThat(extender.scope()).as("crash at %d ms", crashAtMs).matches(extender::isRight);
    }
  }

  @Test
  void pinsThatACrashLeftWrongArePutRight() {
    extender.board.pi().boot().output(SENSE_GPIO).set(true);
    Platform crashed = extender.far.pi().boot();
    crashed.output(23).set(true);
    crashed.output(27).set(true);
    extender.startTransmitter();
    extender.await("video with no receiver", 2 * SECOND, () -> extender.scope().showing());
    extender.startReceiver();
    extender.await("link", SECOND, () -> extender.status.isTrue("link.up"));
  }

  @Test
  void upsetChipsAreRepaired() {
    extender.board.upsetChips();
    extender.await(
        "gain and flatness", 2 * SECOND, () -> Math.abs(extender.scope().meanFlatnessDb()) < 0.25);
    extender.await("delays", 11 * SECOND, () -> extender.isRight(extender.scope()));
    assertThat(extender.events).isEmpty();
  }

  @Test
  void aNoisyBusTunesWithNoAlarm() {
    extender.board.pi().setI2cFailureRate(0.03);
    extender.replug(extender.cable(45));
    extender.run(MINUTE);
    assertThat(extender.scope()).matches(extender::isRight);
    assertThat(extender.events("alarm_raised"))
        .extracting(event -> event.text("code"))
        .containsExactly("cable_open");
  }

  @Test
  void aDeadBusIsAnAlarmThatRefusesChangesAndKeepsPictureAndKeys() {
    DeskDevice keyboard = extender.board.pi().plugInput();
    extender.board.pi().setI2cFailureRate(1);
    assertThat(extender.awaitAlarm("hardware_fault")).contains("I2C address 0x");
    assertThat(extender.ask("{'red_db': 3, 'output': false}").text("error"))
        .contains("nothing was changed");
    keyboard.key(30, true);
    extender.run(20 * SECOND);
    assertThat(extender.far.computer().held(Computer.Device.KEYBOARD)).containsExactly(4);
    extender.board.pi().setI2cFailureRate(0);
    extender.awaitAllWell();
    assertThat(extender.status.number("settings.red_db")).isZero();
    assertThat(extender.disturbances).isZero();
    assertThat(extender.events("alarm_raised")).hasSize(1);
  }

  @Test
  void oneDeadChipDoesNotFlashPilotsOrFlapItsAlarm() {
    extender.board.pi().setChipDead(0x4A, true);
    extender.set("{'action': 'tune'}");
    extender.run(SECOND);
    int afterFirstAttempt = extender.disturbances;
    extender.run(MINUTE);
    assertThat(extender.disturbances).isEqualTo(afterFirstAttempt);
    assertThat(extender.scope()).matches(extender::isRight);
    assertThat(extender.events("alarm_raised")).hasSize(1);
    extender.board.pi().setChipDead(0x4A, false);
    extender.awaitAllWell();
  }

  @Test
  void aCommandRefusedBeforeAnyCableWasSeenIsNotAppliedLater() {
    Extender bare = Extender.reference(1);
    bare.startReceiver();
    bare.awaitState("no_cable");
    bare.board.pi().setI2cFailureRate(1);
    assertThat(bare.ask("{'vctrl_v': 0.9, 'x2': false}").text("error"))
        .contains("nothing was changed");
    bare.board.pi().setI2cFailureRate(0);
    bare.run(MINUTE);
    assertThat(bare.status.get("settings.vctrl_v")).isNull();
    assertThat(bare.board.eepromWrites()).isZero();
  }

  @Test
  void startsWithADeadBus() {
    extender.board.pi().setI2cFailureRate(1);
    extender.startReceiver();
    extender.awaitState("fault");
    extender.board.pi().setI2cFailureRate(0);
    extender.awaitAllWell();
    assertThat(extender.disturbances).isZero();
  }

  @Test
  void thePictureIsLevelAndSharpAtPowerOnBeforeAnySoftwareRuns() {
    extender.set("{'red_db': 1}");
    int writesBefore = extender.board.eepromWrites();
    extender.run(4900 * MILLISECOND);
    assertThat(extender.board.eepromWrites()).isEqualTo(writesBefore);
    extender.run(2 * SECOND);
    Scope before = extender.scope();
    extender.board.cyclePower();
    // The delay line has no memory, and with no delay it passes a little more.
    assertThat(extender.scope().worstGainDb() - before.worstGainDb()).isBetween(0.0, 0.1);
    assertThat(extender.scope().meanFlatnessDb()).isCloseTo(before.meanFlatnessDb(), within(1e-9));
  }

  @Test
  void anIdleHourAndARestartWriteNothing() {
    extender.run(10 * SECOND);
    List<Integer> before = List.of(extender.board.eepromWrites(), extender.rig.store().writes());
    extender.startReceiver();
    extender.run(60 * MINUTE);
    assertThat(List.of(extender.board.eepromWrites(), extender.rig.store().writes()))
        .isEqualTo(before);
    assertThat(extender.disturbances).isZero();
    assertThat(extender.events).isEmpty();
  }

  @Test
  void aFullDiskIsAnAlarmThatStopsNothingAndCatchesUp() {
    extender.rig.store().setFull(true);
    assertThat(extender.set("{'red_db': 0.1}")).contains("not saved", "No space left");
    extender.awaitAlarm("storage_fault");
    extender.replug(extender.cable(50));
    extender.awaitTuned();
    extender.rig.store().setFull(false);
    extender.awaitAllWell();
    extender.startReceiver();
    assertThat(extender.status.number("settings.red_db")).isEqualTo(0.1);
  }

  @Test
  void aDiskThatIsBadAtTheStartIsAnAlarmAtOnce() {
    extender.rig.store().setFull(true);
    extender.startReceiver();
    assertThat(extender.awaitAlarm("storage_fault")).contains("SD card");
  }
}
