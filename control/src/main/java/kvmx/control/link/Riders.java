package kvmx.control.link;

import static kvmx.hal.Nanos.MILLISECOND;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives the riders their turns, behind input. The link's lock guards it. */
final class Riders {
  /**
   * A rider waits this long for a request with no input in it, so a busy mouse cannot starve it.
   */
  private static final long YIELD_NANOS = 4 * MILLISECOND;

  private final List<Rider> all = new ArrayList<>();
  private @Nullable Rider asking;
  private int answerBytes;

  <T extends Rider> T add(T rider) {
    all.add(rider);
    return rider;
  }

  void welcomed(int features, long now) {
    all.forEach(rider -> rider.welcomed(features, now));
  }

  private @Nullable Rider next() {
    Rider next = null;
    for (int i = 0; i < all.size(); i++) { // with no iterator, since a key passes here
      next = next == null || all.get(i).dueAt() < next.dueAt() ? all.get(i) : next;
    }
    return next;
  }

  long dueAt() {
    Rider next = next();
    return next == null ? Rider.NEVER : next.dueAt();
  }

  void fill(ByteBuffer request, long now) {
    Rider next = next();
    if (next != null && next.dueAt() <= now - (request.position() > 0 ? YIELD_NANOS : 0)) {
      asking = next;
      answerBytes = next.fill(request, now);
    }
  }

  int answerBytes() {
    return asking == null ? 0 : answerBytes;
  }

  /** Takes the rest of a reply, if a rider asked for it. Returns whether one did. */
  boolean take(ByteBuffer reply, long now) {
    Rider asked = asking;
    asking = null;
    if (asked != null) {
      asked.replied(reply, now);
    }
    return asked != null;
  }

  void lost() {
    asking = null;
    all.forEach(Rider::lost);
  }
}
