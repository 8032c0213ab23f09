package kvmx.hal;

/** One HID function that a computer sees over USB. It writes one report at a time. */
public interface UsbGadget {
  /** Call it once, before the first write. */
  void listen(Listener listener);

  /** Starts a write and returns at once. The next may start after {@link Listener#written}. */
  void write(byte[] report);

  /** Turns a report that is still waiting for the computer into zeros, so it is never acted on. */
  void blankWaitingReport();

  /** The same for its first byte alone: a pointer's buttons, where zeros would also move it. */
  default void blankWaitingButtons() {}

  /** Takes what the computer does. */
  interface Listener {
    /** A write has ended. While the computer sleeps, that can take any time. */
    void written(boolean accepted);

    /** The computer sent a one-byte output report. */
    void received(int report);
  }
}
