package kvmx.hal.linux;

import static kvmx.hal.Nanos.SECOND;
import static kvmx.hal.linux.Log.LOG;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import kvmx.hal.InputDevice;
import kvmx.hal.Scheduler;

/** Looks for input devices once a second, and gives each new one a thread to read it. */
final class EvdevScanner implements Scheduler.Task {
  private static final int MOST_DEVICES = 16;

  interface Opener {
    Evdev.Handle open(Path device) throws IOException;
  }

  private final List<String> patterns;
  private final InputDevice.Watcher watcher;
  private final Opener opener;
  private final Evdev.Layout layout;
  private final Set<Path> open = ConcurrentHashMap.newKeySet();
  private final Set<Path> refused = new HashSet<>();

  EvdevScanner(
      List<String> patterns, InputDevice.Watcher watcher, Opener opener, Evdev.Layout layout) {
    this.patterns = patterns;
    this.watcher = watcher;
    this.opener = opener;
    this.layout = layout;
  }

  @Override
  public long run() {
    Set<Path> present = new TreeSet<>();
    for (String pattern : patterns) {
      addMatches(Path.of(pattern), present);
    }
    refused.retainAll(present);
    for (Path device : present) {
      if (!open.contains(device) && open.size() < MOST_DEVICES) {
        attach(device);
      }
    }
    return SECOND;
  }

  /** Adds real paths, since two links may name one device. Only the last name may hold a star. */
  private static void addMatches(Path pattern, Set<Path> found) {
    Path folder = pattern.getParent();
    String[] names = folder == null ? null : folder.toFile().list();
    if (names == null) {
      return; // udev removes the folder along with the last device.
    }
    for (String name : names) {
      try {
        if (matches(pattern.getFileName().toString(), name)) {
          found.add(pattern.resolveSibling(name).toRealPath());
        }
      } catch (IOException justUnplugged) {
        LOG.debug("{} went away", name);
      }
    }
  }

  private static boolean matches(String pattern, String name) {
    int star = pattern.indexOf('*');
    if (star < 0 || !name.startsWith(pattern.substring(0, star))) {
      return pattern.equals(name);
    }
    String rest = pattern.substring(star + 1);
    return IntStream.rangeClosed(star, name.length())
        .anyMatch(from -> matches(rest, name.substring(from)));
  }

  private void attach(Path device) {
    Evdev evdev;
    try {
      evdev = new Evdev(opener.open(device), layout);
    } catch (IOException e) {
      if (refused.add(device)) {
        LOG.warn(
            "{} cannot be opened: add this user to the input group ({})", device, e.getMessage());
      }
      return;
    }
    open.add(device);
    LOG.info("Reading {}", device);
    InputDevice.Listener listener = watcher.attached(evdev);
    Daemons.start(
        "evdev",
        () -> {
          evdev.readUntilGone(listener);
          open.remove(device);
        });
  }
}
