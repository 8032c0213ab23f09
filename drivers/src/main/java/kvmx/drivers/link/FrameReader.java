package kvmx.drivers.link;

import java.util.function.Consumer;

/**
 * Cuts a byte stream into frames. Every zero starts afresh, so any garbage costs one frame at most.
 */
final class FrameReader {
  private final byte[] stuffed = new byte[Frame.LONGEST_PAYLOAD + Frame.OVERHEAD];
  private final Frame frame = new Frame();
  private final Consumer<Frame> handler;
  private int count;
  private long damaged;
  private long otherVersion;

  FrameReader(Consumer<Frame> handler) {
    this.handler = handler;
  }

  void accept(byte[] bytes, int length) {
    for (int i = 0; i < length; i++) {
      if (bytes[i] == 0) {
        finish();
      } else if (count < stuffed.length) {
        stuffed[count++] = bytes[i];
      }
    }
  }

  private void finish() {
    int length = count;
    count = 0;
    if (length > 0) {
      switch (frame.decode(stuffed, length)) {
        case GOOD -> handler.accept(frame);
        case DAMAGED -> damaged++;
        case OTHER_VERSION -> otherVersion++;
      }
    }
  }

  long damaged() {
    return damaged;
  }

  long otherVersion() {
    return otherVersion;
  }
}
