package kvmx.hal.linux;

import com.pi4j.library.linuxfs.LinuxFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;

/** Calls whose argument is a plain struct. */
final class Ioctl {
  private Ioctl() {}

  /**
   * Passes so many zero bytes, and returns what the kernel has made of them. The size goes into the
   * command.
   */
  static ByteBuffer call(LinuxFile file, long command, int bytes) throws IOException {
    ByteBuffer struct = ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
    IntBuffer noPointers =
        ByteBuffer.allocateDirect(Integer.BYTES)
            .order(ByteOrder.nativeOrder())
            .asIntBuffer()
            .limit(0);
    file.ioctl(command | ((long) bytes << 16), struct, noPointers);
    return struct;
  }
}
