package kvmx.hal.linux;

import static kvmx.hal.linux.Log.LOG;

import com.pi4j.library.linuxfs.LinuxFile;
import java.io.IOException;
import java.nio.IntBuffer;
import java.nio.file.Path;
import java.util.BitSet;
import kvmx.hal.InputDevice;

/** An evdev file, grabbed so that typing never reaches the Pi's own console. */
final class GrabbedFile implements Evdev.Handle {
  private static final int KEY_BITMAP_BYTES = 96;
  private static final long EVIOCGRAB = 0x40044590L;
  private static final long EVIOCGKEY = 0x80004518L;
  private static final long EVIOCGABS = 0x80004540L;

  private final LinuxFile file;

  private GrabbedFile(LinuxFile file) {
    this.file = file;
  }

  static GrabbedFile open(Path device) throws IOException {
    LinuxFile file = new LinuxFile(device.toString(), "rw");
    try {
      file.ioctl(EVIOCGRAB, 1);
    } catch (IOException e) {
      LOG.warn(
          "{} cannot be grabbed ({}): what is typed on it may also reach this Pi's console",
          device,
          e.getMessage());
    }
    return new GrabbedFile(file);
  }

  @Override
  public int read(byte[] into, int offset, int count) throws IOException {
    return file.read(into, offset, count);
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    file.write(bytes);
  }

  @Override
  public BitSet heldKeys() throws IOException {
    return BitSet.valueOf(Ioctl.call(file, EVIOCGKEY, KEY_BITMAP_BYTES));
  }

  @Override
  public InputDevice.Axis axis(int code) throws IOException {
    // The value, the two ends, the fuzz, the flat and the resolution.
    IntBuffer info = Ioctl.call(file, EVIOCGABS + code, 6 * Integer.BYTES).asIntBuffer();
    return new InputDevice.Axis(info.get(0), info.get(1), info.get(2), info.get(5));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
