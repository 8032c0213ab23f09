package kvmx.control.input;

import static kvmx.hal.Nanos.SECOND;

import java.util.BitSet;
import kvmx.hal.Clock;
import org.jspecify.annotations.Nullable;

/** Gives the computer to the first console that acts, until it has been idle for 5 s. */
public final class Arbiter {
  private static final long IDLE_NANOS = 5 * SECOND;

  private final InputSink computer;
  private final Clock clock;
  private final BitSet held = new BitSet(Controls.COUNT);
  private Consoles allowed = Consoles.BOTH;
  private @Nullable Consoles owner;
  private long actedAt;

  public Arbiter(InputSink computer, Clock clock) {
    this.computer = computer;
    this.clock = clock;
  }

  /** Where the input of one end's console goes. */
  public InputSink from(Consoles end) {
    return new Gate(end);
  }

  public synchronized void allow(Consoles consoles) {
    allowed = consoles;
    if (owner != null && !isAllowed(owner)) {
      release(owner);
    }
  }

  /** Lets go of all that a console holds, and of its claim. */
  public synchronized void release(Consoles end) {
    if (owner == end) {
      computer.commit();
      Controls.releaseAll(held, computer);
      owner = null;
    }
  }

  /** The console that has the computer, if one does. A console that holds a key is not idle. */
  public synchronized @Nullable Consoles owner() {
    return held.isEmpty() && clock.nanos() - actedAt >= IDLE_NANOS ? null : owner;
  }

  private boolean claim(Consoles end) {
    if (!isAllowed(end) || (owner != end && owner() != null)) {
      return false;
    }
    owner = end;
    actedAt = clock.nanos();
    return true;
  }

  private boolean isAllowed(Consoles end) {
    return allowed == Consoles.BOTH || allowed == end;
  }

  private final class Gate implements InputSink {
    private final Consoles end;
    private boolean pointerPlaced;

    Gate(Consoles end) {
      this.end = end;
    }

    @Override
    public void press(int control, boolean down) {
      synchronized (Arbiter.this) {
        stage(control, down);
        commit();
      }
    }

    @Override
    public void stage(int control, boolean down) {
      synchronized (Arbiter.this) {
        boolean changes =
            control > Controls.NONE && control < Controls.COUNT && held.get(control) != down;
        boolean mayAct =
            down
                ? pointerPlaced || Controls.page(control) != Controls.POINTER_BUTTONS
                : owner == end;
        if (changes && mayAct && claim(end)) {
          held.set(control, down);
          computer.stage(control, down);
        }
      }
    }

    @Override
    public void commit() {
      synchronized (Arbiter.this) {
        if (owner == end) {
          computer.commit();
        }
      }
    }

    @Override
    public void move(int dx, int dy, int wheel, int pan) {
      synchronized (Arbiter.this) {
        if (claim(end)) {
          computer.move(dx, dy, wheel, pan);
        }
      }
    }

    @Override
    public boolean canPoint() {
      return computer.canPoint();
    }

    @Override
    public void point(int x, int y) {
      synchronized (Arbiter.this) {
        pointerPlaced = canPoint() && claim(end);
        if (pointerPlaced) {
          computer.point(x, y);
        }
      }
    }
  }
}
