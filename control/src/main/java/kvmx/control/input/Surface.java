package kvmx.control.input;

/** What a device's absolute X and Y mean, and so what its buttons do. */
interface Surface {
  int BTN_LEFT = 0x110;
  int BTN_TOUCH = 0x14A;

  void axis(int code, int value);

  void key(int code, boolean down);

  /** Sends whatever motion the packet had. */
  void endPacket(boolean movedAsAMouse);

  /** Does what must come before a press, and returns its control, or {@link Controls#NONE}. */
  int prepare(int code);

  /** Takes the axes from the device: at first, and after events were lost. */
  void askAgain();
}
