package kvmx.control.input;

/** Takes input in the order that it happened. Nothing here may block, allocate or log. */
public interface InputSink {
  /** A key or button, by its number in {@link Controls}. It ends any report that was staged. */
  void press(int control, boolean down);

  void move(int dx, int dy, int wheel, int pan);

  /**
   * A press that belongs in one report with those that follow, up to {@link #commit} or {@link
   * #press}.
   */
  default void stage(int control, boolean down) {
    press(control, down);
  }

  default void commit() {}

  /** Whether the computer has an absolute pointer. */
  default boolean canPoint() {
    return false;
  }

  /** Puts the absolute pointer somewhere from 0 to 32767, each way. */
  default void point(int x, int y) {}
}
