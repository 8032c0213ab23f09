package kvmx.sim;

import java.util.Locale;
import java.util.function.DoubleSupplier;
import kvmx.hal.internal.Converter;

/** A DAC or an ADC. The model of part {@code AB123} is the class {@code Ab123Model}. */
interface ConverterModel {
  /** What a board needs of a DAC. */
  interface Dac extends ConverterModel {
    double volts(int channel);

    /** Zeroes its outputs, as a static discharge might. */
    void upset();

    void powerOn();

    int eepromWrites();
  }

  /** What a board needs of an ADC. */
  interface Adc extends ConverterModel {
    void connect(int channel, DoubleSupplier volts, double noiseVolts);
  }

  /** Makes the part's model, with tolerances of its own, and puts it on the Pi's bus. */
  static <T extends ConverterModel> T fit(
      Class<T> kind, Converter chip, SimulatedPi pi, Surroundings world) {
    String name = chip.part().charAt(0) + chip.part().substring(1).toLowerCase(Locale.ROOT);
    try {
      Object model =
          Class.forName("kvmx.sim." + name + "Model")
              .getDeclaredConstructor(Surroundings.class)
              .newInstance(world);
      return kind.cast(pi.attach(chip.address(), (I2cChip) model));
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("the simulator has no model of the " + chip.part(), e);
    }
  }
}
