package kvmx.hal.linux;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static kvmx.hal.linux.Log.LOG;

import com.pi4j.boardinfo.util.BoardInfoHelper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** Says what a Raspberry Pi's set-up lacks, and how to fix it, before a library fails obscurely. */
public final class PiSetup {
  private final Path root;

  /** Looks under a root folder: {@code /} on a running system. */
  public PiSetup(Path root) {
    this.root = root;
  }

  /** What is wrong with the computer itself. */
  public static Optional<String> boardProblem() {
    Log.open();
    return BoardInfoHelper.runningOnRaspberryPi()
        ? Optional.empty()
        : Optional.of(
            "this is not a Raspberry Pi that Pi4J knows: run it on the unit itself, or try `kvmx"
                + " demo`, which needs no hardware");
  }

  public Optional<String> i2cProblem(int bus) {
    return deviceProblem(
        "/dev/i2c-" + bus,
        "i2c",
        "I2C is switched off. Run `sudo raspi-config nonint do_i2c 0` and reboot");
  }

  public Optional<String> uartProblem(String device) {
    return deviceProblem(
        device,
        "dialout",
        "the UART is switched off. Add enable_uart=1 and dtoverlay=disable-bt to"
            + " /boot/firmware/config.txt, turn the serial console off in raspi-config, and"
            + " reboot");
  }

  /** Whether it is the UART on GPIO 14 and 15, whose RTS is GPIO 17. */
  public static boolean isHeaderUart(String device) {
    return device.equals("/dev/serial0") || device.equals("/dev/ttyAMA0");
  }

  /**
   * Call it once the UART is in RS-485 mode. Until then its RTS rests high, so a pin handed over at
   * boot would drive the pair all that time.
   */
  Optional<String> giveRtsToUart(boolean onRaspberryPi5) {
    Path tool = root.resolve("usr/bin/pinctrl");
    try {
      if (Files.isExecutable(tool)) {
        Process pinctrl =
            new ProcessBuilder(tool.toString(), "set", "17", onRaspberryPi5 ? "a4" : "a3")
                .inheritIO()
                .start();
        if (pinctrl.waitFor(5, TimeUnit.SECONDS) && pinctrl.exitValue() == 0) {
          return Optional.empty();
        }
        pinctrl.destroyForcibly();
      }
    } catch (IOException e) {
      LOG.debug("pinctrl did not start: {}", e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Optional.of(
        "pinctrl could not make GPIO 17 the UART's RTS. If the link stays down, install"
            + " raspi-utils, or set link.direction = \"gpio\"");
  }

  public Optional<String> gpioProblem() {
    return deviceProblem(
        "/dev/gpiochip0",
        "gpio",
        "the kernel has no GPIO driver for this board. Use Raspberry Pi OS 12 or later");
  }

  public Optional<String> gadgetProblem(String device) {
    return deviceProblem(device, "kvmx", "there is no USB gadget. Run `sudo kvmx gadget`");
  }

  /** Whether config.txt lacks a setting, alone on its line or among others. */
  public Optional<String> bootSettingProblem(String setting) {
    String[] sides = setting.split("=", 2);
    Pattern line =
        Pattern.compile(
            "(?m)^[ \\t]*" + sides[0] + "=([^#\\n]*,)?" + Pattern.quote(sides[1]) + "\\b");
    return line.matcher(bootFile("config.txt")).find()
        ? Optional.empty()
        : Optional.of("add " + setting + " to /boot/firmware/config.txt, and reboot");
  }

  public Optional<String> serialConsoleProblem() {
    return Pattern.compile("console=(serial0|ttyAMA0)").matcher(bootFile("cmdline.txt")).find()
        ? Optional.of(
            "the serial console is on, and would talk over the link. Run `sudo raspi-config nonint"
                + " do_serial_cons 1` and reboot")
        : Optional.empty();
  }

  private String bootFile(String name) {
    for (String folder : List.of("boot/firmware", "boot")) {
      try {
        return Files.readString(root.resolve(folder).resolve(name), ISO_8859_1);
      } catch (IOException e) {
        LOG.trace("No {} in {}", name, folder);
      }
    }
    return "";
  }

  private Optional<String> deviceProblem(String device, String group, String ifMissing) {
    Path path = root.resolve(device.replaceFirst("^/+", ""));
    if (!Files.exists(path)) {
      return Optional.of(device + " does not exist: " + ifMissing);
    }
    if (!Files.isReadable(path) || !Files.isWritable(path)) {
      return Optional.of(
          device
              + " is not open to this user: run `sudo adduser "
              + System.getProperty("user.name")
              + " "
              + group
              + "` and log in again");
    }
    return Optional.empty();
  }
}
