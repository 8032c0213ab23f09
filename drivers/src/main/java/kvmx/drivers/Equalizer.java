package kvmx.drivers;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import kvmx.hal.AnalogOutput;
import kvmx.hal.DigitalOutput;
import org.jspecify.annotations.Nullable;

/** The control pins of any {@link EqualizerPart}. {@link Isl59910} is easier, for that chip. */
public sealed class Equalizer permits Isl59910 {
  /**
   * The pins that are wired; a list is empty where there are none.
   *
   * @param vctrl one for all colours, or one each
   * @param vgain likewise
   * @param steps one for each fixed compensation step, from step 1
   */
  public record Pins(
      List<AnalogOutput> vctrl,
      List<AnalogOutput> vgain,
      List<DigitalOutput> steps,
      @Nullable DigitalOutput x2,
      @Nullable DigitalOutput enable) {}

  private final EqualizerPart part;
  final Pins pins;

  public Equalizer(EqualizerPart part, Pins pins) {
    this.part = part;
    this.pins = pins;
  }

  public EqualizerPart part() {
    return part;
  }

  /** Three, or one for all colours, or none if resistors fix it. */
  public int vgainOutputs() {
    return pins.vgain().size();
  }

  public boolean hasX2() {
    return pins.x2() != null;
  }

  public boolean hasEnable() {
    return pins.enable() != null;
  }

  /** The part's limit, less what the DAC may add to it. */
  public double highestVctrlVolts() {
    return highestSafe(pins.vctrl(), part.maxVctrlVolts());
  }

  /** The part's limit, less what the DAC may add to it. */
  public double highestVgainVolts() {
    return highestSafe(pins.vgain(), EqualizerPart.MAX_VGAIN_VOLTS);
  }

  private static double highestSafe(List<AnalogOutput> outputs, double limitVolts) {
    return outputs.stream()
        .mapToDouble(output -> output.highestSafeVolts(limitVolts))
        .min()
        .orElse(0);
  }

  /** Sets every voltage or, if one is out of range, none. A shared pin takes red's value. */
  public void setVolts(Rgb vctrl, Rgb vgain) {
    for (Colour colour : Colour.ALL) {
      Limits.require("VCTRL", vctrl.get(colour), highestVctrlVolts(), "V");
      if (!pins.vgain().isEmpty()) {
        Limits.require("VGAIN", vgain.get(colour), highestVgainVolts(), "V");
      }
    }
    write(pins.vctrl(), vctrl);
    write(pins.vgain(), vgain);
  }

  private static void write(List<AnalogOutput> outputs, Rgb volts) {
    for (int i = 0; i < outputs.size(); i++) {
      outputs.get(i).setVolts(volts.get(Colour.ALL.get(i)));
    }
  }

  /** What each VCTRL, and then each VGAIN, is set to now; empty unless all can be read back. */
  public List<Double> readBackVolts() {
    List<OptionalDouble> volts =
        Stream.concat(pins.vctrl().stream(), pins.vgain().stream())
            .map(AnalogOutput::readBackVolts)
            .toList();
    return volts.contains(OptionalDouble.empty())
        ? List.of()
        : volts.stream().map(OptionalDouble::getAsDouble).toList();
  }

  /** Switches to a fixed compensation step, never two at once. Step 0 is none. */
  public void setStep(int step) {
    Limits.require("A compensation step", step, pins.steps().size(), "steps");
    for (int other = 1; other <= pins.steps().size(); other++) {
      if (other != step) {
        pins.steps().get(other - 1).set(false);
      }
    }
    if (step > 0) {
      pins.steps().get(step - 1).set(true);
    }
  }

  /** High doubles the gain, for a back-matched load. */
  public void setX2(boolean doubled) {
    if (pins.x2() != null) {
      pins.x2().set(doubled);
    }
  }

  /** Disabled outputs are high-impedance. */
  public void setEnabled(boolean enabled) {
    if (pins.enable() != null) {
      pins.enable().set(enabled);
    }
  }
}
