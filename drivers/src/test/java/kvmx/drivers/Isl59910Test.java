package kvmx.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.Map;
import kvmx.hal.AnalogOutput;
import org.junit.jupiter.api.Test;

class Isl59910Test {
  private final Map<String, Object> pins = new HashMap<>();
  private final Isl59910 chip =
      Isl59910.wiredTo(output("vctrl"), output("red"), output("green"), output("blue"));

  /** On a DAC that may be 2 % high. */
  private AnalogOutput output(String name) {
    return new AnalogOutput() {
      @Override
      public void setVolts(double volts) {
        pins.put(name, volts);
      }

      @Override
      public double highestSafeVolts(double limitVolts) {
        return limitVolts * 0.98;
      }
    };
  }

  @Test
  void eachSetterMovesItsOwnPinAlone() {
    Isl59910 wired =
        chip.withX2(high -> pins.put("x2", high))
            .withEnable(high -> pins.put("enable", high))
            .asIsl59913();
    assertThat(pins).isEmpty();
    wired.setVctrlVolts(0.5);
    wired.setVgainVolts(Colour.BLUE, 0.25);
    wired.setX2(false);
    wired.setEnabled(true);
    assertThat(pins).isEqualTo(Map.of("vctrl", 0.5, "blue", 0.25, "x2", false, "enable", true));
    assertThat(wired.part().sync()).isEqualTo(EqualizerPart.Sync.COMMON_MODE);
  }

  @Test
  void gainInDecibelsSpansFourToOneAboutTheDatasheetsUnity() {
    chip.setGainDb(Colour.RED, 0);
    assertThat((double) pins.get("red")).isBetween(0.35, 0.39);
    assertThat(Isl59910.gainDb(1) - Isl59910.gainDb(0)).isCloseTo(12.04, within(0.01));
    chip.setGainDb(Colour.GREEN, chip.highestGainDb());
    chip.setGainDb(Colour.BLUE, chip.lowestGainDb());
    assertThat((double) pins.get("green")).isCloseTo(0.98, within(1e-9));
    assertThat((double) pins.get("blue")).isCloseTo(0, within(1e-9));
  }

  @Test
  void whatIsOutOfRangeOrNotWiredIsRefusedAndMovesNothing() {
    assertThatThrownBy(() -> chip.setVctrlVolts(0.95)).hasMessageContainingAll("0.95 V", "0.93");
    assertThatThrownBy(() -> chip.setVgainVolts(Colour.RED, -0.1)).hasMessageContaining("VGAIN");
    assertThatThrownBy(() -> chip.setGainDb(Colour.RED, 6))
        .hasMessageContaining("-6.49 to 5.42 dB");
    assertThatThrownBy(() -> chip.setGainDb(Colour.RED, Double.NaN)).hasMessageContaining("NaN");
    assertThatThrownBy(() -> chip.setX2(false)).hasMessageContaining("withX2");
    assertThatThrownBy(() -> chip.setEnabled(false)).hasMessageContaining("withEnable");
    assertThat(pins).isEmpty();
  }
}
