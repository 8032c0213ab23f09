package kvmx.apps;

import static kvmx.hal.Nanos.MILLISECOND;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import kvmx.control.text.Words;
import org.tinylog.Level;
import org.tinylog.core.LogEntry;
import org.tinylog.core.LogEntryValue;
import org.tinylog.writers.Writer;

/**
 * Logs to standard error, with priorities that the journal understands. A thread does the writing,
 * from a bounded queue, so a stalled disk or journal costs log lines and never holds up a caller.
 */
public final class LogWriter implements Writer {
  private static final int MOST_WAITING = 256;
  private static final int DRAIN_MS = 500;
  private static final BlockingQueue<String> LINES = new ArrayBlockingQueue<>(MOST_WAITING);
  private static final AtomicInteger UNWRITTEN = new AtomicInteger();

  private static final int REMEMBERED = 100;
  private static final Deque<String> RECENT = new ArrayDeque<>();
  private static final boolean JOURNAL = isJournal();

  /** Called by tinylog. */
  public LogWriter(Map<String, String> properties) {
    Thread thread = new Thread(LogWriter::copyToStandardError, "log");
    thread.setDaemon(true);
    thread.start();
  }

  /** A desktop's terminals inherit the variable, so it must name this very standard error. */
  private static boolean isJournal() {
    String stream = System.getenv("JOURNAL_STREAM");
    try {
      return stream != null
          && stream.endsWith(":" + Files.getAttribute(Path.of("/proc/self/fd/2"), "unix:ino"));
    } catch (IOException e) {
      return false;
    }
  }

  /** What goes before an error that is printed directly. */
  static String errorPrefix() {
    return JOURNAL ? "<3>" : "kvmx: ";
  }

  /** The last lines, oldest first. */
  public static List<String> recent() {
    synchronized (RECENT) {
      return List.copyOf(RECENT);
    }
  }

  /** Waits a little for the last lines, before the process ends. */
  public static void drain() {
    for (int waited = 0; waited < DRAIN_MS && UNWRITTEN.get() > 0; waited++) {
      LockSupport.parkNanos(MILLISECOND);
    }
  }

  private static void copyToStandardError() {
    try {
      while (true) {
        System.err.println(LINES.take());
        UNWRITTEN.decrementAndGet();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static String line(Level level, String message, boolean journal) {
    String prefix =
        switch (level) {
          case ERROR -> journal ? "<3>" : "error: ";
          case WARN -> journal ? "<4>" : "warning: ";
          case INFO -> journal ? "<6>" : "";
          default -> journal ? "<7>" : "debug: ";
        };
    return prefix + Words.printable(message);
  }

  @Override
  public void write(LogEntry entry) {
    synchronized (RECENT) {
      if (RECENT.size() == REMEMBERED) {
        RECENT.remove();
      }
      RECENT.add(line(entry.getLevel(), String.valueOf(entry.getMessage()), false));
    }
    if (LINES.offer(line(entry.getLevel(), String.valueOf(entry.getMessage()), JOURNAL))) {
      UNWRITTEN.incrementAndGet();
    }
  }

  @Override
  public Collection<LogEntryValue> getRequiredLogEntryValues() {
    return EnumSet.of(LogEntryValue.LEVEL, LogEntryValue.MESSAGE);
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    drain();
  }
}
