package kvmx.drivers.link;

import static kvmx.hal.Nanos.MILLISECOND;
import static kvmx.hal.Nanos.SECOND;

import java.nio.ByteBuffer;
import kvmx.hal.Clock;

/**
 * The receiver's end of the link. It sends one request at a time and repeats it until it is
 * answered, so each is delivered once and in order, or the link is declared down.
 */
public final class LinkMaster {
  static final long HEARTBEAT_NANOS = 100 * MILLISECOND;
  static final long GIVE_UP_NANOS = 250 * MILLISECOND;

  private static final int FEWEST_ATTEMPTS = 5; // A stall of this process is no fault of the link.
  private static final long PATIENCE_NANOS = 3 * MILLISECOND;
  private static final int MOST_PATIENCE_STEPS = 8;
  private static final long SEARCH_NANOS = 30 * MILLISECOND;

  /** What rides on the link. */
  public interface Client {
    /** Puts what there is to say in the buffer. If it stays empty, only heartbeats go. */
    void fillRequest(ByteBuffer request);

    /** The last request was delivered, and this is its answer. */
    void replied(ByteBuffer reply);

    /** Adds to a greeting. An end that knows nothing of this ignores it. */
    default void greet(ByteBuffer hello) {}

    /**
     * What the other end added to its answer, if anything. It comes just before {@link #connected}.
     */
    default void welcomed(ByteBuffer welcome) {}

    /** The other end has started afresh, and knows nothing of earlier requests. */
    void connected();

    /** The other end has stopped answering. The last request may or may not have reached it. */
    void lost();
  }

  /**
   * Totals since the start.
   *
   * @param exchanges requests that were answered
   * @param retries repeats that those needed
   * @param damaged frames that failed their CRC
   * @param otherVersion good frames of a version that is not ours, since it last connected
   * @param drops times that the link went down
   */
  public record Counters(
      long exchanges, long retries, long damaged, long otherVersion, long drops) {}

  private final Transceiver transceiver;
  private final Clock clock;
  private final Client client;
  private final FrameReader reader = new FrameReader(this::handle);
  private final Frame hello = new Frame();
  private final Frame request = new Frame();
  private byte sequence;
  private boolean up;
  private boolean inSession;
  private boolean requestOutstanding;
  private boolean paused;
  private int attempts;
  private long firstAttemptAt;
  private long answerDueAt;
  private long nextFrameAt;
  private long exchanges;
  private long retries;
  private long drops;
  private long otherVersionWhenUp;

  public LinkMaster(Transceiver transceiver, Clock clock, Client client) {
    this.transceiver = transceiver;
    this.clock = clock;
    this.client = client;
    request.kind = Frame.Kind.REQUEST;
    transceiver.announce(hello.payload);
    client.greet(hello.payload);
  }

  /** Takes bytes from the UART. Call {@link #poll} afterwards. */
  public void received(byte[] bytes, int count) {
    reader.accept(bytes, count);
  }

  /** Sends whatever is due, and returns the time by which it must be called again. */
  public long poll() {
    long now = clock.nanos();
    if (paused) {
      return Math.min(transceiver.poll(), now + SECOND);
    }
    if (now >= nextFrameAt
        && up
        && attempts >= FEWEST_ATTEMPTS
        && now - firstAttemptAt >= GIVE_UP_NANOS) {
      drops++;
      disconnect();
    }
    if (inSession && !requestOutstanding) {
      client.fillRequest(request.payload.clear());
      if (request.payload.position() > 0 || now >= nextFrameAt) {
        requestOutstanding = true;
        send(request, now);
      }
    } else if (now >= nextFrameAt) {
      send(inSession ? request : hello, now);
    }
    return Math.min(transceiver.poll(), nextFrameAt);
  }

  /** Ends the session, as when the pair is switched to another transmitter. */
  public void disconnect() {
    boolean wasUp = up;
    up = false;
    requestOutstanding = false;
    restartSession();
    if (wasUp) {
      client.lost();
    }
  }

  /** Holds back all frames, or lets them go again. On resuming, a lost link is sought at once. */
  public void setPaused(boolean paused) {
    this.paused = paused;
    if (!paused && !up) {
      nextFrameAt = clock.nanos();
    }
  }

  /** Whether neither end can be sending. */
  public boolean isQuiet() {
    return clock.nanos() >= answerDueAt;
  }

  public boolean isUp() {
    return up;
  }

  public Counters counters() {
    return new Counters(
        exchanges, retries, reader.damaged(), reader.otherVersion() - otherVersionWhenUp, drops);
  }

  private void send(Frame frame, long now) {
    if (attempts == 0) {
      firstAttemptAt = now;
      sequence++;
    }
    attempts = Math.min(attempts + 1, Short.MAX_VALUE);
    frame.sequence = sequence;
    long answeredBy = transceiver.send(frame);
    answerDueAt = answeredBy + PATIENCE_NANOS;
    nextFrameAt =
        answeredBy + (up ? PATIENCE_NANOS * Math.min(attempts, MOST_PATIENCE_STEPS) : SEARCH_NANOS);
  }

  private void handle(Frame frame) {
    if (attempts == 0 || frame.sequence != sequence) {
      return;
    }
    if (frame.kind == Frame.Kind.WELCOME && !inSession) {
      transceiver.readAnnouncement(frame.payload);
      answered();
      up = true;
      otherVersionWhenUp = reader.otherVersion();
      inSession = true;
      nextFrameAt = clock.nanos();
      client.welcomed(frame.payload);
      client.connected();
    } else if (frame.kind == Frame.Kind.REPLY && inSession) {
      exchanges++;
      retries += attempts - 1;
      answered();
      requestOutstanding = false;
      nextFrameAt = clock.nanos() + HEARTBEAT_NANOS;
      client.replied(frame.payload);
    } else if (frame.kind == Frame.Kind.STRANGER && inSession) {
      // The other end has restarted. The request stays outstanding, and goes to the new process.
      answered();
      restartSession();
    }
  }

  private void answered() {
    attempts = 0;
    answerDueAt = clock.nanos();
    transceiver.heardPeer();
  }

  private void restartSession() {
    inSession = false;
    attempts = 0;
    nextFrameAt = clock.nanos();
  }
}
