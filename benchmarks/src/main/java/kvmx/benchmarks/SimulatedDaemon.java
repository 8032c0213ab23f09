package kvmx.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.Map;
import kvmx.apps.board.BoardFile;
import kvmx.apps.board.Network;
import kvmx.apps.demo.Fault;
import kvmx.apps.demo.LiveUnit;
import kvmx.apps.demo.Rig;
import kvmx.apps.web.Feed;
import kvmx.apps.web.Gate;
import kvmx.apps.web.WebServer;
import kvmx.control.mqtt.Broker;
import kvmx.control.mqtt.MqttReporter;
import kvmx.sim.Cable;

/**
 * A receiver with its MQTT and its web page, on simulated boards, in a JVM started as the daemon's
 * is. Each line of its input is a length to replug with; an empty one asks for its live heap.
 */
final class SimulatedDaemon {
  private SimulatedDaemon() {}

  /** After {@code run} come the broker and the board file's overrides. */
  public static void main(String[] args) throws IOException {
    List<String> given = List.of(args).subList(List.of(args).indexOf("run") + 1, args.length);
    MqttReporter reporter =
        new MqttReporter(
            Footprint.TOPICS,
            new Broker(given.get(0), Broker.Access.ANONYMOUS, Map.of()),
            false,
            Network.DEFAULT_DISCOVERY_PREFIX);
    reporter.connectEarly();
    LiveUnit unit =
        new LiveUnit(
            Footprint.TOPICS.id(),
            Rig.around(
                BoardFile.load(BoardFile.DEFAULT_RECEIVER, given.subList(1, given.size())), 1),
            new LiveUnit.Scene(100, Cable.Make.CAT5E, Fault.NONE),
            reporter::report);
    Feed feed = new Feed(unit.receiver());
    unit.start();
    Network.Web web = new Network.Web("127.0.0.1", 0, null, List.of());
    WebServer page = new WebServer(web, new Gate(web, "localhost"), feed, false, Map.of());
    try (page;
        reporter;
        BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
      for (String line; (line = lines.readLine()) != null; ) {
        if (line.isEmpty()) {
          System.gc();
          System.out.println(
              Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
        } else {
          unit.stage(new LiveUnit.Scene(Double.parseDouble(line), Cable.Make.CAT5E, Fault.NONE));
        }
      }
    }
  }
}
