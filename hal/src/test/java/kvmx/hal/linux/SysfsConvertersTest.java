package kvmx.hal.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import kvmx.hal.HardwareException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SysfsConvertersTest {
  @TempDir Path root;

  private Path addIio(int number, String address, String name) throws IOException {
    Path device =
        Files.createDirectories(root.resolve("sys/devices/" + address + "/iio:device" + number));
    Files.writeString(device.resolve("name"), name + "\n");
    Files.writeString(device.resolve("in_voltage0_raw"), number + "\n");
    Path link =
        Files.createDirectories(root.resolve("sys/bus/iio/devices")).resolve("iio:device" + number);
    Files.deleteIfExists(link);
    return Files.createSymbolicLink(link, device);
  }

  @Test
  void anIioDeviceIsFoundByItsNameOrAddressWhateverItsNumber() throws IOException {
    addIio(0, "spi0.0", "mcp3208");
    addIio(1, "spi0.1", "mcp3208");
    Path dac = addIio(2, "1-0060", "mcp4726");
    Files.writeString(dac.resolve("out_voltage0_raw"), "4095\n");

    assertThat(new SysfsIio(root, "spi0.1").read("in_voltage0_raw")).hasValue(1);
    assertThat(new SysfsIio(root, "spi0.1").read("in_voltage0_offset")).isEmpty();
    new SysfsIio(root, "MCP4726").write("out_voltage0_raw", 7);
    assertThat(dac.resolve("out_voltage0_raw")).hasContent("7");
    assertThatThrownBy(() -> new SysfsIio(root, "1-0060").write("out_voltage1_raw", 7))
        .hasMessageContaining("no such channel");
    assertThat(new PiSetup(root).iioProblem("mcp3208").orElseThrow())
        .contains("by its address", "mcp3208 at spi0.0, mcp3208 at spi0.1");
    assertThat(new PiSetup(root).iioProblem("ad5314").orElseThrow()).contains("load its overlay");
  }

  @Test
  void aDriverThatIsBoundAnewIsNotMistakenForItsNeighbour() throws IOException {
    Path first = addIio(0, "spi0.0", "mcp3208").toRealPath();
    SysfsIio adc = new SysfsIio(root, "spi0.0");
    assertThat(adc.read("in_voltage0_raw")).hasValue(0);

    Files.move(first, root.resolve("gone"));
    addIio(0, "spi0.1", "mcp3208");
    addIio(5, "spi0.0", "mcp3208");
    assertThat(adc.read("in_voltage0_raw")).hasValue(5);
  }

  @Test
  void pwmIsStartedOnceAndThenOnlyItsWidthChanges() throws IOException {
    Path channel = Files.createDirectories(root.resolve("pwmchip0/pwm1"));
    for (String file : List.of("enable", "period", "duty_cycle")) {
      Files.writeString(channel.resolve(file), "0\n");
    }
    Files.writeString(channel.resolve("polarity"), "inversed\n");
    Pi4jPwm pwm = new Pi4jPwm(root, 0, 1, mock());
    assertThat(pwm.highNanos(100_000)).isEmpty();
    pwm.set(100_000, 25_000);
    assertThat(channel.resolve("polarity")).hasContent("normal");

    FileTime longAgo = FileTime.fromMillis(0);
    Files.setLastModifiedTime(channel.resolve("enable"), longAgo);
    new Pi4jPwm(root, 0, 1, mock()).set(100_000, 30_000);
    assertThat(pwm.highNanos(100_000)).hasValue(30_000);
    assertThat(Files.getLastModifiedTime(channel.resolve("enable"))).isEqualTo(longAgo);
    assertThatThrownBy(() -> new Pi4jPwm(root, 3, 0, mock()).set(100_000, 0))
        .isInstanceOf(HardwareException.class)
        .hasMessageContaining("pwmchip3");
  }
}
