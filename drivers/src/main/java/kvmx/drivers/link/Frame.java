package kvmx.drivers.link;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.CRC32;

/**
 * The one frame format: {@code version and kind, sequence, payload, CRC-32}, byte-stuffed (COBS)
 * between two zeros. An instance is a reusable buffer, so that no frame allocates.
 */
final class Frame {
  static final int VERSION = 1;
  static final int MAX_PAYLOAD = 32;

  /** Only between ends that have agreed to more than {@link #MAX_PAYLOAD}. */
  static final int LONGEST_PAYLOAD = 192;

  private static final int HEADER = 2;
  private static final int CRC_BYTES = 4;
  private static final int MAX_PLAIN = HEADER + LONGEST_PAYLOAD + CRC_BYTES;

  /** What a frame adds to its payload on the wire: header, CRC, a stuffing byte and two zeros. */
  static final int OVERHEAD = HEADER + CRC_BYTES + 3;

  /** Each kind is sent by one end only, which is how an end knows its own echo. */
  enum Kind {
    HELLO(1),
    REQUEST(2),
    WELCOME(9),
    REPLY(10),
    STRANGER(11),
    UNPAIRED(12);

    private static final List<Kind> ALL = List.of(values());
    private final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  final ByteBuffer payload = ByteBuffer.allocate(LONGEST_PAYLOAD);
  Kind kind = Kind.HELLO;
  byte sequence;

  private final ByteBuffer plain = ByteBuffer.allocate(MAX_PLAIN);
  private final CRC32 crc = new CRC32();

  /** Empties the payload, with room for what any end can take. */
  ByteBuffer begin() {
    return payload.clear().limit(MAX_PAYLOAD);
  }

  ByteBuffer beginAnswer(Kind answerKind, Frame question) {
    kind = answerKind;
    sequence = question.sequence;
    return begin();
  }

  byte firstByte() {
    return (byte) ((VERSION << 4) | kind.code);
  }

  /** Writes the frame, whose payload is the buffer up to its position. Returns its length. */
  int encode(byte[] wire) {
    plain.clear().put(firstByte()).put(sequence).put(payload.array(), 0, payload.position());
    plain.putInt(crcOfFirst(plain.position()));
    // Each zero, and the byte before the first, becomes the distance to the next zero.
    int length = plain.position();
    System.arraycopy(plain.array(), 0, wire, 2, length);
    int nextZero = length + 2;
    wire[0] = 0;
    wire[1] = 0;
    wire[nextZero] = 0;
    for (int at = nextZero - 1; at > 0; at--) {
      if (wire[at] == 0) {
        wire[at] = (byte) (nextZero - at);
        nextZero = at;
      }
    }
    return length + 3;
  }

  enum Verdict {
    GOOD,
    DAMAGED,
    OTHER_VERSION
  }

  /** Reads the bytes found between two zeros. If good, the payload is left ready to read. */
  Verdict decode(byte[] stuffed, int count) {
    int length = count - 1;
    if (length < HEADER + CRC_BYTES || length > MAX_PLAIN) {
      return Verdict.DAMAGED;
    }
    plain.clear().put(stuffed, 1, length);
    int zero = stuffed[0] & 0xFF;
    for (; zero < count; zero += stuffed[zero] & 0xFF) {
      plain.put(zero - 1, (byte) 0);
    }
    if (zero != count || plain.getInt(length - CRC_BYTES) != crcOfFirst(length - CRC_BYTES)) {
      return Verdict.DAMAGED;
    }
    for (int i = 0; i < Kind.ALL.size(); i++) {
      if (plain.get(0) == ((VERSION << 4) | Kind.ALL.get(i).code)) {
        kind = Kind.ALL.get(i);
        sequence = plain.get(1);
        payload.clear().put(plain.array(), HEADER, length - HEADER - CRC_BYTES).flip();
        return Verdict.GOOD;
      }
    }
    return Verdict.OTHER_VERSION;
  }

  private int crcOfFirst(int count) {
    crc.reset();
    crc.update(plain.array(), 0, count);
    return (int) crc.getValue();
  }
}
