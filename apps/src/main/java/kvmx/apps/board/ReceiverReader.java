package kvmx.apps.board;

import static kvmx.hal.Nanos.MILLISECOND;

import java.util.List;
import kvmx.apps.board.ReceiverBoardFile.Delay;
import kvmx.apps.board.ReceiverBoardFile.Detectors;
import kvmx.apps.board.ReceiverBoardFile.Dividers;
import kvmx.apps.board.ReceiverBoardFile.Input;
import kvmx.apps.board.ReceiverBoardFile.Meter;
import kvmx.apps.board.ReceiverBoardFile.Thermometer;
import kvmx.control.cable.CableType;
import kvmx.control.input.Chord;
import kvmx.control.tuning.internal.Circuits;
import kvmx.drivers.El9115;
import kvmx.drivers.EqualizerPart;
import org.jspecify.annotations.Nullable;

/** Reads the sections that only a receiver has. */
final class ReceiverReader {
  private static final int ZERO_INPUT = 3;
  private static final double ADC_SUPPLY_VOLTS = 3.3;

  private final Section root;
  private final Converters converters;

  private ReceiverReader(Section root) {
    this.root = root;
    converters = new Converters(root);
  }

  static ReceiverBoardFile read(Section root, boolean hasLink) {
    return new ReceiverReader(root).read(hasLink);
  }

  private ReceiverBoardFile read(boolean hasLink) {
    Section i2c = root.section("i2c");
    int bus = i2c.whole("bus", 0, 30, 1);
    if (bus == 1 && !converters.isEmpty()) {
      i2c.claim("GPIO 2", "I2C SDA", "bus");
      i2c.claim("GPIO 3", "I2C SCL", "bus");
    }
    List<Input> inputs =
        EqualizerReader.read(root, converters, hasLink || root.section("ohmmeter").exists());
    EqualizerPart part = inputs.isEmpty() ? EqualizerPart.ISL59910 : inputs.get(0).part();
    Section cable = root.section("cable");
    Section sync = root.section("sync");
    boolean commonMode =
        sync.exists()
            && (inputs.isEmpty()
                ? sync.has("common_mode")
                : part.sync() == EqualizerPart.Sync.COMMON_MODE);
    return new ReceiverBoardFile(
        NetworkReader.read(root),
        cableType(cable),
        cable.has("length") ? cable.number("length", "m", 0, CableType.LONGEST_METRES, 0) : null,
        root.section("console")
            .read(
                "chord",
                Chord.parse("", "ctrl+alt+f12"),
                (path, value) -> Chord.parse(path, value.toString())),
        bus,
        Math.round(i2c.number("adc_settling_ms", "ms", 0, 100, 4) * MILLISECOND),
        inputs,
        detectors(root.section("detectors"), part),
        delay(root.section("delay_line")),
        ohmmeter(root.section("ohmmeter")),
        sync.exists() && !commonMode ? dividers(sync) : null,
        commonMode
            ? converters.inputs(
                sync.require("common_mode", "[\"ADC.0\", \"ADC.1\", \"ADC.2\"]"),
                "common_mode",
                EqualizerReader.perColour("common mode"),
                divider(sync, 4))
            : List.of(),
        thermometer(root.section("temperature")),
        rail(root.section("supply")),
        circuits());
  }

  private Circuits circuits() {
    Section detectors = root.section("detectors");
    Section ohmmeter = root.section("ohmmeter");
    Circuits ideal = Circuits.IDEAL;
    return new Circuits(
        detectors.number("diode_mv", "mV", 0, 60, 0) / 1000,
        detectors.number("droop_db", "dB", 0, 1, ideal.droopDb()),
        detectors.toggle("hold_frame", ideal.holdsFrame()),
        ohmmeter.toggle("balanced", ideal.balanced()),
        ohmmeter.number("zero_ohms", "ohms", 90, 110, ideal.zeroOhms()),
        ohmmeter.number("switch_ohms", "ohms", 0, 10, ideal.switchOhms()),
        root.section("cable").toggle("follow_temperature", ideal.followsTemperature()));
  }

  private static CableType cableType(Section cable) {
    CableType type = cable.read("type", CableType.CAT5E, CableType::named);
    return new CableType(
        type.name(),
        cable.number("ohms_per_m", "", 0.05, 0.45, type.ohmsPerMetre()),
        type.lossDbPerMetre());
  }

  private @Nullable Detectors detectors(Section section, EqualizerPart part) {
    if (!section.exists()) {
      return null;
    }
    if (part.vctrlPins() == 0) {
      section.problem(
          "", "an " + part + " has nothing that detectors could correct: remove [detectors]");
    }
    return new Detectors(
        converters.inputs(
            section.require("inputs", "[\"ADC.0\", \"ADC.1\", \"ADC.2\"]"),
            "inputs",
            EqualizerReader.perColour("peak detector"),
            1),
        section.number("pedestal_v", "V", 0, 1, 0.25),
        section.number("clip_v", "V", 1, 2.3, 1.75));
  }

  private @Nullable Delay delay(Section section) {
    if (!section.exists()) {
      return null;
    }
    String part = section.choice("part", List.of("EL9115"));
    List<Channel> tests =
        converters.inputs(section, "test_inputs", EqualizerReader.perColour(part + " test pin"), 1);
    tests.stream()
        .map(channel -> Converters.inputName(channel.converter(), ZERO_INPUT))
        .distinct()
        .forEach(zero -> section.claim(zero, "the test pins' zero", "test_inputs"));
    if (!tests.isEmpty() && !root.section("detectors").exists()) {
      section.problem(
          "test_inputs",
          "skew is measured only in a tune, which needs a [detectors] section: add one, or remove"
              + " test_inputs");
    }
    return new Delay(
        section.gpio("nsenable_gpio", part + " NSENABLE"),
        section.gpio("sdata_gpio", part + " SDATA"),
        section.gpio("sclock_gpio", part + " SCLOCK"),
        section.whole("slice_level", 0, El9115.TOP_SLICE_LEVEL, 7),
        tests,
        section.number("test_mv_per_ns", "", 1, 50, 10) / 1000);
  }

  private @Nullable Meter ohmmeter(Section section) {
    if (!section.exists()) {
      return null;
    }
    int switchGpio = section.gpio("switch_gpio", "sense switch");
    Channel supply = converters.input(section, "supply", "ohmmeter supply", 1);
    Channel line = converters.input(section, "line", "ohmmeter line", 1);
    if (section.toggle("balanced", false)) {
      section.claim(
          Converters.inputName(line.converter(), ZERO_INPUT),
          "the ohmmeter's other wire",
          "balanced");
    }
    return new Meter(
        switchGpio, supply, line, section.number("series_ohms", "ohms", 50, 2000, 249));
  }

  private static Dividers dividers(Section sync) {
    return new Dividers(
        sync.gpio("frame_gpio", "vertical sync, divided"),
        sync.whole("frames_per_edge", 1, 4, 1),
        sync.gpio("line_gpio", "horizontal sync, divided"),
        sync.whole("lines_per_edge", 256, 4096, 2048));
  }

  private @Nullable Thermometer thermometer(Section section) {
    return !section.exists()
        ? null
        : new Thermometer(
            converters.input(section, "input", "board temperature", 1),
            section.number("zero_v", "V", 0, 2, 0.5),
            section.number("mv_per_c", "", 1, 30, 10) / 1000);
  }

  private @Nullable Channel rail(Section section) {
    return section.exists()
        ? converters.input(section, "input", "+5 V rail", divider(section, 6))
        : null;
  }

  /** A ratio that keeps a signal of so many volts within the ADC's supply. */
  private static double divider(Section section, double highestVolts) {
    return section.number("divider", "", 0.05, ADC_SUPPLY_VOLTS / highestVolts, 0.5);
  }
}
