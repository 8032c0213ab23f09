package kvmx.control.receiver;

import static kvmx.hal.Nanos.MILLISECOND;
import static kvmx.hal.Nanos.SECOND;

import java.util.Map;
import kvmx.control.cable.CableReading;
import kvmx.control.cable.CableType;
import kvmx.control.health.Alarm;
import kvmx.control.health.Diagnosis;
import kvmx.control.link.internal.Link;
import kvmx.control.status.internal.Status;
import kvmx.drivers.Ohmmeter;
import kvmx.hal.HardwareException;

/** Measures the data pair, as seldom as it safely can, and notices when the cable is another. */
final class CableWatch implements Part {
  private static final long LINKED_NANOS = 2 * SECOND;
  private static final long UNLINKED_NANOS = 250 * MILLISECOND;
  private static final long UNSTEADY_NANOS = 20 * MILLISECOND;
  private static final int MOST_UNSTEADY_LOOKS = 20;

  private final Ohmmeter meter;
  private final Link link;
  private final Picture picture;
  private final CableType type;
  private final Runnable onNewCable;
  private CableReading reading = CableReading.UNKNOWN;
  private int input;
  private int unsteadyLooks;
  private long sessionChanges;
  private boolean failing;

  CableWatch(Ohmmeter meter, Link link, Picture picture, CableType type, Runnable onNewCable) {
    this.meter = meter;
    this.link = link;
    this.picture = picture;
    this.type = type;
    this.onNewCable = onNewCable;
  }

  @Override
  public void start() {
    meter.release();
  }

  CableReading.Kind kind() {
    return reading().kind();
  }

  /** After news of the link the cable may be another, so the ohmmeter goes first if it can. */
  boolean isSureOfCable() {
    return kind() == CableReading.Kind.CONNECTED && (failing || !isUrgent());
  }

  private CableReading reading() {
    return input == picture.state().input() ? reading : CableReading.UNKNOWN;
  }

  /** Whether the link or the input has changed since the last measurement. */
  @Override
  public boolean isUrgent() {
    return input != picture.state().input() || link.sessionChanges() != sessionChanges;
  }

  @Override
  public void diagnose(boolean cableSound, Map<Alarm, String> alarms) {
    Diagnosis.ofPair(reading(), type, alarms);
  }

  @Override
  public void report(Condition.State state, Status status) {
    double shortOhms = kind() == CableReading.Kind.SHORTED ? reading.loopOhms() : Double.NaN;
    status
        .put("cable.loop_ohms", picture.input().loopOhms())
        .put("cable.fault_distance_m", type.metres(shortOhms));
  }

  @Override
  public long work() {
    failing = true;
    long waitNanos = measure();
    failing = false;
    return waitNanos;
  }

  private long measure() {
    // A link that has stayed up proves the cable, so typing need not wait for the ohmmeter.
    boolean inUse =
        link.isUp()
            && link.nanosSinceInput() < LINKED_NANOS
            && kind() == CableReading.Kind.CONNECTED
            && !isUrgent();
    reading = reading();
    input = picture.state().input();
    sessionChanges = link.sessionChanges();
    if (inUse) {
      return LINKED_NANOS;
    }
    Double savedOhms = picture.input().loopOhms();
    CableReading known =
        savedOhms == null || reading.kind() != CableReading.Kind.UNKNOWN
            ? reading
            : new CableReading(CableReading.Kind.CONNECTED, savedOhms);
    CableReading.Recheck look = known.recheck(() -> link.whileQuiet(meter::readOhms));
    CableReading found = look.reading();
    if (found.kind() == CableReading.Kind.UNKNOWN) {
      if (unsteadyLooks == MOST_UNSTEADY_LOOKS) {
        throw new HardwareException(
            "no two readings of the ohmmeter agree, as with a loose plug or something driving the"
                + " data pair");
      }
      unsteadyLooks++;
      return UNSTEADY_NANOS;
    }
    unsteadyLooks = 0;
    reading = found;
    // A tune that has drifted is still better than the estimate that would replace it with no link.
    boolean drifted =
        savedOhms != null
            && found.hasDriftedFrom(savedOhms)
            && (picture.input().tune() == null || link.isUp());
    if (look.changed() || drifted) {
      onNewCable.run();
      picture.record(
          picture
              .input()
              .withCable(found.kind() == CableReading.Kind.CONNECTED ? found.loopOhms() : null));
    }
    return link.isUp() ? LINKED_NANOS : UNLINKED_NANOS;
  }
}
