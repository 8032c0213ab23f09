package kvmx.apps.web;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import kvmx.control.health.Alarm;
import kvmx.control.settings.Setting;
import kvmx.control.status.internal.Reading;
import kvmx.control.text.Document;
import kvmx.control.text.Typed;
import kvmx.control.text.Words;
import org.jspecify.annotations.Nullable;

/** A status in Prometheus's text format. What is not known has no sample. */
final class Metrics {
  /** What turns a unit into Prometheus's base one. */
  private static final Map<String, Double> SCALES = Map.of("ns", 1e-9, "ms", 1e-3, "kHz", 1e3);

  private static final List<String> STATES = List.of(Reading.at("state").type().split(",", -1));

  private Metrics() {}

  static String of(Document status, List<Setting> settings) {
    StringBuilder text = new StringBuilder();
    String info =
        Stream.of("id", "version", "board")
            .map(name -> label(name, status.text(name)))
            .collect(Collectors.joining(","));
    family(text, "info", "The unit's names.", Map.of(info, 1), 1);
    family(
        text,
        "state",
        "1 for the present state.",
        labelled("state", STATES, state -> state.equals(status.text("state"))),
        1);
    List<String> raised =
        status.objects("alarms").stream().map(alarm -> alarm.text("code")).toList();
    family(
        text,
        "alarm",
        "1 for each alarm that is raised.",
        labelled("code", Stream.of(Alarm.values()).map(Typed::tidy).toList(), raised::contains),
        1);
    List<String> trims =
        settings.stream()
            .filter(setting -> setting.group() == Setting.Group.TRIM)
            .map(Setting::name)
            .toList();
    family(
        text,
        "trim_decibels",
        "A technician's trims.",
        labelled("setting", trims, name -> status.get("settings." + name)),
        1);
    for (Reading row : Reading.ALL) {
      Document colours = status.object(row.path());
      Map<String, ?> samples =
          colours.fields().isEmpty()
              ? Collections.singletonMap("", status.get(row.path()))
              : labelled("colour", colours.fields().keySet(), colours::get);
      if (!row.metric().isEmpty()) {
        family(text, row.metric(), row.help(), samples, SCALES.getOrDefault(row.unit(), 1.0));
      }
    }
    return text.toString();
  }

  private static Map<String, ?> labelled(
      String name, Collection<String> values, Function<String, @Nullable Object> sample) {
    Map<String, @Nullable Object> samples = new LinkedHashMap<>();
    values.forEach(value -> samples.put(label(name, value), sample.apply(value)));
    return samples;
  }

  private static String label(String name, String value) {
    return name + "=\"" + Words.printable(value).replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static void family(
      StringBuilder text, String name, String help, Map<String, ?> samples, double scale) {
    if (samples.values().stream().anyMatch(Objects::nonNull)) {
      text.append(
          "# HELP kvmx_"
              + name
              + " "
              + help
              + "\n# TYPE kvmx_"
              + name
              + (name.endsWith("_total") ? " counter\n" : " gauge\n"));
    }
    samples.forEach(
        (labels, value) -> {
          if (value != null) {
            BigDecimal number =
                new BigDecimal(
                        value instanceof Boolean flag ? (flag ? "1" : "0") : value.toString())
                    .multiply(BigDecimal.valueOf(scale));
            text.append(
                "kvmx_"
                    + name
                    + (labels.isEmpty() ? "" : "{" + labels + "}")
                    + " "
                    + number.stripTrailingZeros().toPlainString()
                    + "\n");
          }
        });
  }
}
