package kvmx.control.state;

import static kvmx.hal.Nanos.MILLISECOND;
import static kvmx.hal.Nanos.MINUTE;
import static kvmx.hal.Nanos.SECOND;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import kvmx.control.text.Document;
import kvmx.hal.Clock;
import kvmx.hal.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * Saves on a loop of its own, so that no disk holds up control. Only the latest state is written.
 */
public final class StateWriter implements AutoCloseable {
  private static final long STALL_NANOS = 3 * SECOND;
  private static final long RETRY_NANOS = 5 * SECOND;
  private static final int MOST_WAITING = 1024;

  /** Told, without blocking, that a save has ended: with null, or with what went wrong. */
  public interface Waiter {
    void saved(@Nullable String problem);
  }

  private interface Save {
    void run() throws IOException;
  }

  private record Waiting(long version, Waiter waiter) {}

  private final StateStore store;
  private final Clock clock;
  private final Scheduler.Loop loop;
  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private final Map<String, Save> unsaved = new TreeMap<>();
  private long version;
  private long finishedVersion;
  private long busySince;
  private @Nullable String problem;

  public StateWriter(StateStore store, Scheduler scheduler) {
    this.store = store;
    clock = scheduler;
    loop = scheduler.loop("state", this::write);
  }

  public synchronized void save(SavedState state) {
    hurry("state", () -> store.save(state));
  }

  public synchronized void saveCalibration(Document figures) {
    hurry("calibration", () -> store.saveCalibration(figures));
  }

  public synchronized void saveSettings(Document settings) {
    hurry("settings", () -> store.saveSettings(settings));
  }

  private void hurry(String file, Save save) {
    unsaved.put(file, save);
    if (finishedVersion == version) {
      busySince = clock.nanos();
    }
    version++;
    loop.wake();
  }

  /**
   * Calls back once all that has been handed over is saved, or has failed. Calls keep their order.
   */
  public synchronized void afterSave(Waiter waiter) {
    waiting.add(new Waiting(version, waiter));
    release();
  }

  /**
   * What is wrong with the disk, if anything. Call it often: it also frees waiters from a stall.
   */
  public synchronized @Nullable String problem() {
    release();
    return problem;
  }

  private void release() {
    boolean stalled =
        finishedVersion < version
            && (clock.nanos() - busySince > STALL_NANOS || waiting.size() > MOST_WAITING);
    if (stalled) {
      problem = "the disk does not answer";
    }
    while (!waiting.isEmpty() && (stalled || waiting.element().version() <= finishedVersion)) {
      waiting.remove().waiter().saved(problem);
    }
  }

  private long write() {
    List<Save> saves;
    long writing;
    synchronized (this) {
      saves = List.copyOf(unsaved.values());
      writing = version;
    }
    if (saves.isEmpty()) {
      return 60 * MINUTE;
    }
    String failure = null;
    try {
      for (Save save : saves) {
        save.run();
      }
    } catch (IOException e) {
      failure =
          e instanceof AccessDeniedException
              ? "no permission for " + e.getMessage()
              : String.valueOf(e.getMessage());
    }
    synchronized (this) {
      problem = failure;
      finishedVersion = writing;
      busySince = clock.nanos();
      if (failure == null && writing == version) {
        unsaved.clear();
      }
      release();
    }
    return RETRY_NANOS;
  }

  /** Waits a little for the last save. */
  @Override
  public void close() {
    for (long end = clock.nanos() + SECOND; isBusy() && clock.nanos() < end; ) {
      clock.sleep(MILLISECOND);
    }
    loop.close();
  }

  private synchronized boolean isBusy() {
    return finishedVersion < version;
  }
}
