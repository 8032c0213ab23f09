package kvmx.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import kvmx.hal.HardwareException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Ads1115Test {
  private final SteppedClock clock = new SteppedClock();
  private final ScriptedI2c bus = new ScriptedI2c();
  private final Ads1115 adc = new Ads1115(bus, clock);

  @Test
  void takesASingleShotAndWaitsForItsConversion() {
    bus.answering("e5e3", "4000");
    assertThat(adc.input(2, Ads1115.Range.VOLTS_2).readVolts()).isEqualTo(1.024);
    assertThat(bus.writes).containsExactly("01e5e3", "00");
    assertThat(clock.nanos()).isGreaterThan(1_162_000);
  }

  @Test
  void readsASignedDifferenceFromAin3() {
    bus.answering("93e3", "ff00");
    assertThat(adc.inputAgainstAin3(0, Ads1115.Range.VOLTS_4).readVolts()).isEqualTo(-0.032);
    assertThat(bus.writes).startsWith("0193e3");
  }

  @Test
  void doesNotTakeTheResultWhileConverting() {
    bus.answering("45e3", "45e3", "c5e3", "0010");
    assertThat(adc.input(0, Ads1115.Range.VOLTS_2).readVolts()).isEqualTo(0.001);
  }

  @ParameterizedTest
  @ValueSource(strings = {"45e3", "8583"})
  void givesUpOnAPartThatHangsOrHasReset(String config) {
    bus.answering(config);
    assertThatThrownBy(adc.input(0, Ads1115.Range.VOLTS_2)::readVolts)
        .isInstanceOf(HardwareException.class);
  }
}
