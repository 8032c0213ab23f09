package kvmx.apps.board;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import kvmx.control.text.Refusal;
import kvmx.control.text.Typed;
import kvmx.control.text.Words;
import kvmx.hal.internal.Converter;

/** The DACs and ADCs that a file declares, and the keys that name their channels. */
final class Converters {
  private static final Channel STAND_IN = new Channel(0x48, 0, 1);

  /** A section: the part, and its first channel. */
  private record Declared(Catalogue.Row<?> row, Channel first) {}

  private final Map<String, Declared> dacs = new LinkedHashMap<>();
  private final Map<String, Declared> adcs = new LinkedHashMap<>();

  Converters(Section root) {
    for (String name : root.section("dac").sectionNames()) {
      Section dac = root.section("dac").section(name);
      dacs.put(name, declare(dac, Catalogue.DACS, dac.number("divider", "", 0.01, 1, 1)));
    }
    for (String name : root.section("adc").sectionNames()) {
      adcs.put(name, declare(root.section("adc").section(name), Catalogue.ADCS, 1));
    }
  }

  private static <T> Declared declare(Section section, List<Catalogue.Row<T>> rows, double ratio) {
    String part = section.choice("part", rows.stream().map(Catalogue.Row::part).toList());
    Catalogue.Row<T> row = Catalogue.find(rows, part);
    var port = new Converter.I2c(section.address(part, row.firstAddress(), row.lastAddress()));
    return new Declared(row, new Channel(new Converter(part, port), 0, ratio));
  }

  boolean isEmpty() {
    return dacs.isEmpty() && adcs.isEmpty();
  }

  /** DAC outputs for pins whose range ends at so many volts. */
  List<Channel> outputs(Section section, String key, List<String> purposes, double rangeVolts) {
    return section.each(
        key,
        purposes,
        (value, purpose) -> {
          Channel output = channel(section.key(key), value, dacs, "dac");
          Catalogue.Row<?> row = Catalogue.find(Catalogue.DACS, output.converter().part());
          String name = row.channels().get(output.number());
          section.claim("DAC " + output.converter().port() + " " + name, purpose, key);
          double topVolts = row.topVolts() * output.ratio();
          if (topVolts < rangeVolts) {
            section.problem(
                key,
                section.key(key)
                    + " must reach "
                    + Words.number(rangeVolts, 2)
                    + " V, but behind a divider of "
                    + Words.number(output.ratio(), 3)
                    + " its DAC stops at "
                    + Words.number(topVolts, 2)
                    + " V: divide by less");
          }
          return output;
        });
  }

  List<Channel> inputs(Section section, String key, List<String> purposes, double ratio) {
    return section.each(
        key,
        purposes,
        (value, purpose) -> {
          Channel input = channel(section.key(key), value, adcs, "adc");
          section.claim(inputName(input.converter(), input.number()), purpose, key);
          return new Channel(input.converter(), input.number(), ratio);
        });
  }

  Channel input(Section section, String key, String purpose, double ratio) {
    return inputs(section.require(key, "\"ADC.0\""), key, List.of(purpose), ratio).stream()
        .findFirst()
        .orElse(STAND_IN);
  }

  static String inputName(Converter adc, int number) {
    return "ADC " + adc.port() + " AIN" + number;
  }

  private static Channel channel(
      String path, Object value, Map<String, Declared> declared, String kind) {
    String text = Section.asText(path, value);
    int dot = text.lastIndexOf('.');
    if (dot < 0) {
      throw new Refusal(
          path
              + " is "
              + Words.quote(text)
              + ": write NAME."
              + (kind.equals("dac") ? "A" : "0")
              + ", with the name of a ["
              + kind
              + ".NAME] section");
    }
    String name = text.substring(0, dot).strip();
    Declared chip =
        declared.entrySet().stream()
            .filter(entry -> entry.getKey().equalsIgnoreCase(name))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElseThrow(
                () ->
                    new Refusal(
                        path
                            + " needs a section ["
                            + kind
                            + "."
                            + name
                            + "], and there is none: "
                            + (declared.isEmpty()
                                ? "add it"
                                : Words.suggest(name, declared.keySet()))));
    List<String> channels = chip.row.channels();
    String number =
        Typed.choice(
            "the channel of " + path,
            Typed.tidy(text.substring(dot + 1)).replace("ain", ""),
            channels);
    return new Channel(chip.first.converter(), channels.indexOf(number), chip.first.ratio());
  }
}
