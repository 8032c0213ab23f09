package kvmx.control.input;

import java.util.BitSet;

/**
 * Input that is waiting its turn. Motion is summed, but never across a key or a click, so each
 * lands where it was made. Once full it takes only the releases of what it has pressed, until it
 * has emptied. Not thread-safe.
 */
public final class InputQueue {
  /**
   * The largest barcode's 7,089 characters, each with its Shift, are 28,356 presses and releases.
   */
  private static final int CAPACITY = 1 << 15;

  private static final int AXES = 4;
  private static final long LARGEST_SUM = 1 << 24;

  // An entry is a control and its flags, or one of these two words and then its numbers.
  private static final int CONTROL = 0xFFFF;
  private static final int DOWN = 1 << 16;
  private static final int STAGED = 1 << 17;
  private static final int MOTION = 1 << 18;
  private static final int POINT = 1 << 19;

  private final int[] words = new int[CAPACITY];
  private final int[] share = new int[AXES];
  private final BitSet held = new BitSet(Controls.COUNT);
  private int head;
  private int size;
  private int lastEntry; // from the head
  private int uncommitted;
  private int heldCount;
  private boolean overflowed;
  private boolean pointerPlaced;
  private long lostPresses;

  /** Returns false if it was left out. */
  public boolean addPress(int control, boolean down) {
    boolean added = stage(control, down);
    commit();
    return added;
  }

  /**
   * Adds to a report that is not handed over until it is committed. Returns false if it was left
   * out.
   */
  public boolean stage(int control, boolean down) {
    boolean wasHeld = held.get(control & CONTROL);
    if (down && Controls.page(control) == Controls.POINTER_BUTTONS && !pointerPlaced) {
      lostPresses += overflowed ? 1 : 0;
      return false;
    }
    if ((down || !wasHeld) && !hasRoom(2)) {
      lostPresses += down ? 1 : 0;
      return false;
    }
    if (needsItsOwnReport(control)) {
      commit();
    }
    held.set(control & CONTROL, down);
    heldCount += (down ? 1 : 0) - (wasHeld ? 1 : 0);
    append((control & CONTROL) | (down ? DOWN : 0) | STAGED, 0);
    uncommitted++;
    return true;
  }

  /** A report is for one function, says one thing of each key, and has one media key. */
  private boolean needsItsOwnReport(int control) {
    for (int at = size - uncommitted; at < size; at++) {
      int other = words[slot(at)] & CONTROL;
      if (other == control
          || Controls.page(other) != Controls.page(control)
          || Controls.page(other) == Controls.MEDIA) {
        return true;
      }
    }
    return false;
  }

  public void commit() {
    if (uncommitted > 0) {
      words[slot(size - 1)] &= ~STAGED;
      uncommitted = 0;
    }
  }

  /** Returns false if it was left out. */
  public boolean addMove(int dx, int dy, int wheel, int pan) {
    if (!endWith(MOTION, AXES)) {
      return false;
    }
    addTo(1, dx);
    addTo(2, dy);
    addTo(3, wheel);
    addTo(4, pan);
    return true;
  }

  /** The absolute pointer's buttons are left out unless its last place went in. */
  public void addPoint(int x, int y) {
    pointerPlaced = endWith(POINT, 2);
    if (pointerPlaced) {
      words[slot(lastEntry + 1)] = x;
      words[slot(lastEntry + 2)] = y;
    }
  }

  private boolean endWith(int kind, int numbers) {
    commit();
    if (size == 0 || words[slot(lastEntry)] != kind) {
      if (!hasRoom(1 + numbers)) {
        return false;
      }
      append(kind, numbers);
    }
    return true;
  }

  /** Room is kept for the release of all that is held. */
  private boolean hasRoom(int count) {
    overflowed = (overflowed && size > 0) || size + heldCount + count > CAPACITY;
    return !overflowed;
  }

  private void append(int first, int numbers) {
    lastEntry = size;
    words[slot(size++)] = first;
    for (int i = 0; i < numbers; i++) {
      words[slot(size++)] = 0;
    }
  }

  private void addTo(int number, int more) {
    int at = slot(lastEntry + number);
    words[at] = (int) Math.max(-LARGEST_SUM, Math.min(LARGEST_SUM, (long) words[at] + more));
  }

  private int slot(int fromHead) {
    return (head + fromHead) % CAPACITY;
  }

  /** Whether nothing is ready to be taken. */
  public boolean isEmpty() {
    return size == uncommitted;
  }

  /** How many presses have found no room. */
  public long lostPresses() {
    return lostPresses;
  }

  public void clear() {
    size = 0;
    uncommitted = 0;
    held.clear();
    heldCount = 0;
    pointerPlaced = false;
  }

  /**
   * Hands over the oldest entry; of a motion, an even share that keeps each axis within the limit.
   */
  public void takeInto(InputSink sink, int motionLimit) {
    int first = words[head];
    if (first == MOTION) {
      takeMotion(sink, motionLimit);
    } else if (first == POINT) {
      int x = words[slot(1)];
      int y = words[slot(2)];
      drop(3);
      sink.point(x, y);
    } else {
      drop(1);
      if ((first & STAGED) != 0) {
        sink.stage(first & CONTROL, (first & DOWN) != 0);
      } else {
        sink.press(first & CONTROL, (first & DOWN) != 0);
      }
    }
  }

  private void takeMotion(InputSink sink, int limit) {
    int shares = 1;
    for (int axis = 0; axis < AXES; axis++) {
      shares = Math.max(shares, (Math.abs(words[slot(1 + axis)]) + limit - 1) / limit);
    }
    for (int axis = 0; axis < AXES; axis++) {
      share[axis] = words[slot(1 + axis)] / shares;
      words[slot(1 + axis)] -= share[axis];
    }
    drop(shares == 1 ? 1 + AXES : 0);
    sink.move(share[0], share[1], share[2], share[3]);
  }

  private void drop(int count) {
    head = slot(count);
    size -= count;
    lastEntry -= count;
  }
}
