package kvmx.hal.linux;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The log, through SLF4J as Pi4J's is, so that a program chooses one backend for both or none. */
final class Log {
  static final Logger LOG = open();

  private Log() {}

  /** Call it before Pi4J loads: with no backend SLF4J would complain, as if that were a fault. */
  static Logger open() {
    System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
    return LoggerFactory.getLogger("kvmx.hal");
  }
}
