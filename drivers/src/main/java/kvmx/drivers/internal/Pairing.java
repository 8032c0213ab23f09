package kvmx.drivers.internal;

/** What the last greetings showed of the two ends' keys. */
public enum Pairing {
  /** Neither end has one, or nothing is heard. */
  NONE,
  PAIRED,
  OTHER_KEY,
  NO_KEY_HERE,
  NO_KEY_THERE
}
