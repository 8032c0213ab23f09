package kvmx.hal.linux;

import com.pi4j.library.linuxfs.LinuxFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import kvmx.hal.HardwareException;
import kvmx.hal.SpiDevice;
import org.jspecify.annotations.Nullable;

/** A spidev file through Pi4J's ioctls. Pi4J's own SPI provider would bring in JNA as well. */
final class Pi4jSpi implements SpiDevice {
  private static final long SPI_IOC_WR_MODE = 0x40016B01L;
  private static final long SPI_IOC_MESSAGE_1 = 0x40206B00L;
  private static final int HERTZ = 1_000_000; // An MCP3008 on 2.7 V allows 1.35 MHz.

  // A struct spi_ioc_transfer, then the bytes. Its two pointers take 8 bytes on any system.
  private static final int SEND_POINTER = 0;
  private static final int RECEIVE_POINTER = 8;
  private static final int LENGTH = 16;
  private static final int SPEED = 20;
  private static final int STRUCT_BYTES = 32;
  private static final int MOST_BYTES = 64;

  private final String path;
  private final ByteBuffer message =
      ByteBuffer.allocateDirect(STRUCT_BYTES + MOST_BYTES).order(ByteOrder.nativeOrder());
  private final IntBuffer pointers =
      ByteBuffer.allocateDirect(4 * Integer.BYTES).order(ByteOrder.nativeOrder()).asIntBuffer();
  private @Nullable LinuxFile file;

  Pi4jSpi(int bus, int chipSelect) {
    path = "/dev/spidev" + bus + "." + chipSelect;
    pointers.put(new int[] {SEND_POINTER, STRUCT_BYTES, RECEIVE_POINTER, STRUCT_BYTES});
  }

  @Override
  public void transfer(byte[] bytes) {
    try {
      LinuxFile open = file == null ? open() : file;
      message.putInt(LENGTH, bytes.length).putInt(SPEED, HERTZ).put(STRUCT_BYTES, bytes);
      open.ioctl(SPI_IOC_MESSAGE_1, message, pointers.clear());
      message.get(STRUCT_BYTES, bytes);
    } catch (IOException e) {
      close();
      throw new HardwareException(path + " cannot be used (" + e.getMessage() + ")", e);
    }
  }

  private LinuxFile open() throws IOException {
    if (!Files.exists(Path.of(path))) {
      throw new IOException("SPI is switched off"); // and root would create the file
    }
    LinuxFile opened = new LinuxFile(path, "rw");
    file = opened;
    opened.ioctl(SPI_IOC_WR_MODE, ByteBuffer.allocateDirect(1), pointers.limit(0));
    return opened;
  }

  private void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      Log.LOG.debug("{} did not close: {}", path, e.getMessage());
    }
    file = null;
  }
}
