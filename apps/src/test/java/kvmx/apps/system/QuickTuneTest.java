package kvmx.apps.system;

import static kvmx.hal.Nanos.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** A unit that has learned its law works out what it can, and is no less right for it. */
class QuickTuneTest {
  private static List<String> purposes(Extender extender) {
    return extender.status.objects("tune.steps").stream()
        .map(step -> step.text("purpose"))
        .toList();
  }

  @Test
  void aLaterCableIsAsRightInFewerStepsAndItsLossAgreesWithAMeasuredOne() {
    int quick = 0;
    for (int seed = 0; seed < 100; seed++) {
      Extender extender = Extender.revisionB(seed).calibrated().settledOn(90);
      extender.replug(extender.cable(new SplittableRandom(seed).nextDouble(30, 170)));
      extender.awaitTuned();
      quick += purposes(extender).contains("cable_loss") ? 0 : 1;
      assertThat(extender.scope()).as("seed %d", seed).matches(extender::isRight);
      assertThat(extender.status.number("tune.skew_ns"))
          .isCloseTo(extender.scope().skewNs(), within(1.0));
      double lossDb = extender.status.number("cable.loss_db");
      extender.set("{'action': 'tune'}");
      extender.run(SECOND);
      assertThat(purposes(extender)).contains("cable_loss");
      assertThat(extender.status.number("cable.loss_db"))
          .as("seed %d", seed)
          .isCloseTo(lossDb, within(0.6));
    }
    assertThat(quick).isGreaterThan(85);
  }

  @Test
  void aLawFromAnotherBoardStillGivesARightPicture() throws IOException {
    for (int seed = 0; seed < 30; seed++) {
      Extender extender = Extender.revisionB(seed).calibrated();
      extender
          .rig
          .store()
          .save(Extender.revisionB(seed + 100).settledOn(90).rig.store().load().orElseThrow());
      extender.powerUp(extender.cable(140)).run(3 * SECOND);
      assertThat(extender.scope()).as("seed %d", seed).matches(extender::isRight);
      assertThat(extender.alarms()).as("seed %d", seed).isEmpty();
      assertThat(extender.status.number("cable.loss_db"))
          .as("seed %d", seed)
          .isCloseTo(12.6, within(2.0));
    }
  }
}
