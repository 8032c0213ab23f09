package kvmx.apps.released;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import kvmx.apps.Await;
import kvmx.apps.board.Network;
import kvmx.apps.mqtt.Dashboard;
import kvmx.apps.mqtt.Mosquitto;
import kvmx.apps.web.Feed;
import kvmx.apps.web.Gate;
import kvmx.apps.web.WebServer;
import kvmx.control.mqtt.MqttReporter;
import kvmx.control.mqtt.Topics;
import kvmx.control.receiver.Unit;
import kvmx.control.settings.Setting;
import kvmx.control.text.Document;

/** Every name that units offer to other programs, one a line. */
final class Names {
  private static final String DISCOVERY_TOPIC = "homeassistant/device/desk/config";

  final Set<String> lines = new TreeSet<>();

  void add(Unit unit, Path scratch) throws IOException {
    addFields("status ", unit.status().fields());
    for (Setting row : unit.settings()) {
      String setting = "setting " + row.name() + " " + row.kind();
      lines.add(setting + " " + row.min() + " to " + row.max() + " " + row.unit());
      row.choices().forEach(choice -> lines.add(setting + " " + choice));
    }
    addMetrics(unit);
    addDiscovery(unit, scratch);
  }

  private void addFields(String prefix, Object value) {
    if (value instanceof Map<?, ?> fields) {
      fields.forEach((name, inner) -> addFields(prefix + "/" + name, inner));
    } else if (value instanceof List<?> items) {
      items.forEach(item -> addFields(prefix, item));
    } else {
      lines.add(prefix);
    }
  }

  private void addMetrics(Unit unit) throws IOException {
    Network.Web config = new Network.Web("127.0.0.1", 0, null, List.of());
    try (WebServer server =
            new WebServer(config, new Gate(config, "desk"), new Feed(unit), true, Map.of());
        InputStream metrics =
            URI.create("http://127.0.0.1:" + server.port() + "/metrics").toURL().openStream()) {
      new String(metrics.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("# HELP"))
          .map(line -> line.replaceAll("(version|board)=\"[^\"]*\"| [-\\d.]+$", "$1"))
          .forEach(line -> lines.add("metric " + line));
    }
  }

  private void addDiscovery(Unit unit, Path scratch) throws IOException {
    try (Mosquitto mosquitto = new Mosquitto(scratch).start();
        Dashboard dashboard = new Dashboard(mosquitto.broker());
        MqttReporter reporter =
            new MqttReporter(Topics.of("desk"), mosquitto.broker(), false, "homeassistant")) {
      reporter.report(unit);
      Await.until("discovery", () -> !dashboard.on(DISCOVERY_TOPIC).isEmpty());
      Document.parse(dashboard.last(DISCOVERY_TOPIC).getBytes(UTF_8))
          .object("components")
          .fields()
          .forEach(
              (key, entity) ->
                  ((Map<?, ?>) entity)
                      .forEach(
                          (name, value) -> lines.add("entity " + key + " " + name + " " + value)));
    }
  }
}
