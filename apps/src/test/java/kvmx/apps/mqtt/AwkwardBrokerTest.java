package kvmx.apps.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import kvmx.apps.Await;
import kvmx.apps.LogWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AwkwardBrokerTest {
  @TempDir Path folder;

  private Mosquitto brokerWith(String line) throws IOException {
    return new Mosquitto(folder, "allow_anonymous true", line).start();
  }

  @Test
  void twoUnitsWithOneIdNameBothMachinesButAReplacementIsNoTwin() throws IOException {
    try (Mosquitto mosquitto = new Mosquitto(folder).start();
        Dashboard dashboard = new Dashboard(mosquitto.broker())) {
      try (OnlineUnit old = OnlineUnit.on(mosquitto.broker(), "desk", "old", "192.0.2.9")) {
        dashboard.awaitTuned("desk");
      }
      try (OnlineUnit one = OnlineUnit.on(mosquitto.broker(), "desk", "pi", "192.0.2.1")) {
        Await.until(
            "a link to the page",
            () ->
                dashboard
                    .last("homeassistant/device/desk/config")
                    .contains("\"configuration_url\":\"http://192.0.2.1:8080/\""));
        assertThat(dashboard.ask("set/red_db", "1").isTrue("ok")).isTrue();
        assertThat(dashboard.status("desk").objects("alarms")).isEmpty();
        try (OnlineUnit clone = OnlineUnit.on(mosquitto.broker(), "desk", "pi", "192.0.2.2")) {
          one.awaitInStatus("pi at 192.0.2.1 and pi at 192.0.2.2");
          clone.awaitInStatus("pi at 192.0.2.2 and pi at 192.0.2.1");
          Await.until(
              "the alarm on the broker",
              () -> dashboard.last("kvmx/desk/status").contains("duplicate_id"));
        }
      }
    }
  }

  @Test
  void aPacketLimitCostsOnlyDiscovery() throws IOException {
    try (Mosquitto mosquitto = brokerWith("max_packet_size 8192");
        Dashboard dashboard = new Dashboard(mosquitto.broker());
        OnlineUnit unit = new OnlineUnit(mosquitto.broker())) {
      Await.until(
          "advice",
          () ->
              dashboard.status("desk").text("host.advice").contains("max_packet_size")
                  && dashboard.last("kvmx/desk/availability").equals("online"));
      assertThat(dashboard.ask("set/red_db", "1").isTrue("ok")).isTrue();
      assertThat(dashboard.status("desk").objects("alarms")).isEmpty();
    }
  }

  @Test
  void aBrokerThatRetainsNothingStillHearsTheUnit() throws IOException {
    try (Mosquitto mosquitto = brokerWith("retain_available false");
        Dashboard dashboard = new Dashboard(mosquitto.broker());
        OnlineUnit unit = new OnlineUnit(mosquitto.broker())) {
      Await.until(
          "advice",
          () -> dashboard.status("desk").text("host.advice").contains("retain_available"));
      assertThat(dashboard.last("kvmx/desk/availability")).isEqualTo("online");
      assertThat(dashboard.ask("set/red_db", "1").isTrue("ok")).isTrue();
    }
  }

  @Test
  void anAclThatDropsTheUnitsMessagesIsNoticed() throws IOException {
    Files.writeString(folder.resolve("acl"), "topic read #\n");
    try (Mosquitto mosquitto = brokerWith("acl_file acl");
        OnlineUnit unit = new OnlineUnit(mosquitto.broker())) {
      unit.awaitInStatus("Its ACL may be dropping");
      assertThat(LogWriter.recent())
          .anyMatch(line -> line.startsWith("warning: The broker does not send"));
    }
  }
}
