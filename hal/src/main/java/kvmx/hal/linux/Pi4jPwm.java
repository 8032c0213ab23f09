package kvmx.hal.linux;

import static kvmx.hal.Nanos.MILLISECOND;

import com.pi4j.plugin.linuxfs.internal.LinuxPwm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import kvmx.hal.Clock;
import kvmx.hal.HardwareException;
import kvmx.hal.PwmOutput;

/** A PWM channel through Pi4J's sysfs files. Pi4J's provider would stop it for every change. */
final class Pi4jPwm implements PwmOutput {
  private static final long UDEV_POLL_NANOS = 20 * MILLISECOND;
  private static final int UDEV_POLLS = 50;

  private final LinuxPwm pwm;
  private final Clock clock;

  Pi4jPwm(Path classFolder, int chip, int channel, Clock clock) {
    pwm = new LinuxPwm(classFolder.toString(), chip, channel);
    this.clock = clock;
  }

  @Override
  public void set(long periodNanos, long highNanos) {
    try {
      if (isRunningAt(periodNanos)) {
        pwm.dutyCycle(highNanos);
      } else {
        start(periodNanos, highNanos);
      }
    } catch (IOException | NumberFormatException e) {
      throw failure(e);
    }
  }

  /** In an order that never leaves the pin high for longer than is asked. */
  private void start(long periodNanos, long highNanos) throws IOException {
    if (!pwm.isExported()) {
      pwm.export();
      // udev has yet to give the new files to our group.
      for (int i = 0; i < UDEV_POLLS && !Files.isWritable(Path.of(pwm.pwmPath(), "enable")); i++) {
        clock.sleep(UDEV_POLL_NANOS);
      }
    }
    if (pwm.isEnabled()) {
      pwm.disable();
    }
    if (pwm.dutyCycle() > 0) {
      pwm.dutyCycle(0);
    }
    pwm.period(periodNanos);
    pwm.polarity(LinuxPwm.Polarity.NORMAL);
    pwm.dutyCycle(highNanos);
    pwm.enable();
  }

  @Override
  public OptionalLong highNanos(long periodNanos) {
    try {
      return isRunningAt(periodNanos) ? OptionalLong.of(pwm.dutyCycle()) : OptionalLong.empty();
    } catch (IOException | NumberFormatException e) {
      throw failure(e);
    }
  }

  private boolean isRunningAt(long periodNanos) throws IOException {
    return pwm.isExported()
        && pwm.isEnabled()
        && pwm.period() == periodNanos
        && pwm.polarity() == LinuxPwm.Polarity.NORMAL;
  }

  private HardwareException failure(Exception cause) {
    return new HardwareException(
        pwm.pwmPath() + " cannot be driven (" + Causes.root(cause) + ")", cause);
  }
}
