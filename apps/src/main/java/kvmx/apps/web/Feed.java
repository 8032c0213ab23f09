package kvmx.apps.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import kvmx.control.receiver.Observer;
import kvmx.control.receiver.Unit;
import kvmx.control.text.Document;

/** Server-sent events: the status every second and on each change, and the recent events. */
public final class Feed implements Observer {
  private static final int REMEMBERED = 50;
  private static final long HEARTBEAT_MS = 1000;

  private final Unit unit;
  private final Deque<Document> events = new ArrayDeque<>();
  private long eventCount;
  private long changes;

  /** Make it before the unit starts, and it misses no event. */
  public Feed(Unit unit) {
    this.unit = unit;
    unit.observe(this);
  }

  Unit unit() {
    return unit;
  }

  /** The recent ones, oldest first. */
  public synchronized List<Document> events() {
    return List.copyOf(events);
  }

  @Override
  public synchronized void status(Document status) {
    changes++;
    notifyAll();
  }

  @Override
  public synchronized void event(Document event) {
    if (events.size() == REMEMBERED) {
      events.remove();
    }
    events.add(event);
    eventCount++;
    status(event);
  }

  /**
   * Writes until the client goes. No lock is held while writing, so a stuck client holds up nobody.
   */
  void streamTo(OutputStream out) throws IOException, InterruptedException {
    long eventsSent = 0;
    long changesSent = -1;
    while (true) {
      List<Document> fresh;
      synchronized (this) {
        awaitChangeFrom(changesSent);
        fresh =
            events.stream().skip(Math.max(0, events.size() - (eventCount - eventsSent))).toList();
        eventsSent = eventCount;
        changesSent = changes;
      }
      write("status", unit.status(), out);
      for (Document event : fresh) {
        write("event", event, out);
      }
      out.flush();
    }
  }

  @SuppressWarnings("WaitNotInLoop") // Waking early only sends a status early.
  private synchronized void awaitChangeFrom(long seen) throws InterruptedException {
    if (changes == seen) {
      wait(HEARTBEAT_MS);
    }
  }

  private static void write(String name, Document data, OutputStream out) throws IOException {
    out.write(("event: " + name + "\ndata: " + data + "\n\n").getBytes(UTF_8));
  }
}
