package kvmx.control.receiver;

import static java.util.Objects.requireNonNull;
import static kvmx.hal.Nanos.MILLISECOND;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import kvmx.control.link.internal.Link;
import kvmx.control.settings.Command;
import kvmx.control.state.InputState;
import kvmx.control.state.SavedState;
import kvmx.control.text.Document;
import kvmx.control.tuning.Drive;
import kvmx.control.tuning.PilotMeter;
import kvmx.control.tuning.Tune;
import kvmx.control.tuning.TuneFailure;
import kvmx.control.tuning.Tuner;
import kvmx.drivers.PeakDetectors;
import kvmx.drivers.Pilot;
import kvmx.hal.Clock;
import kvmx.hal.HardwareException;
import org.jspecify.annotations.Nullable;

/** Decides when to tune, runs the tune, and gives the picture back however it ends. */
final class AutoTune implements Part {
  private static final long FIND_LINK_NANOS = 40 * MILLISECOND;
  private static final long FIRST_RETRY_NANOS = 500 * MILLISECOND;
  private static final int MOST_SETBACKS = 10; // The last wait is over four minutes.

  private final Picture picture;
  private final Link link;
  private final @Nullable PilotMeter meter;
  private final Clock clock;
  private final Runnable onStart;
  private final Consumer<Document> onEnd;
  private BooleanSupplier cableIsThere = () -> true;
  private @Nullable String requestName;
  private boolean requested;
  private boolean announceEstimate;
  private boolean running;
  private boolean hardwareSuspect;
  private int setbacks;
  private long sessionChanges;
  private long retryAt;

  AutoTune(
      Picture picture,
      ReceiverParts parts,
      Link link,
      Clock clock,
      Runnable onStart,
      Consumer<Document> onEnd) {
    this.picture = picture;
    this.link = link;
    this.clock = clock;
    this.onStart = onStart;
    this.onEnd = onEnd;
    PeakDetectors peaks = parts.peaks();
    meter =
        peaks == null || !parts.measuresPicture()
            ? null
            : new PilotMeter(new Controls(), peaks, parts.skew(), clock);
  }

  void tuneOnlyWhen(BooleanSupplier condition) {
    cableIsThere = condition;
  }

  boolean isRunning() {
    return running;
  }

  /** Asks for a tune on behalf of a command, which the next tune event then names. */
  void requestFor(Command command) {
    requestName = command.request();
    request();
  }

  /** Asks for a tune as soon as there can be one. */
  void request() {
    requested = true;
    announceEstimate = true;
    setbacks = 0;
    retryAt = 0;
  }

  /** Why the picture cannot be measured now; null if it can. */
  @Nullable String obstacle(SavedState state) {
    if (meter == null) {
      return "this board cannot measure the picture";
    }
    if (!state.output() || !state.video()) {
      return (state.output() ? "video" : "output") + " is off, and it will tune when that is on";
    }
    return link.isUp() ? null : "the transmitter does not answer, and it will tune when it does";
  }

  @Override
  public boolean isUrgent() {
    return true;
  }

  @Override
  public long work() {
    if (cableIsThere.getAsBoolean()) {
      tuneIfDue();
    }
    return Job.NEXT_SECOND;
  }

  private void tuneIfDue() {
    InputState input = picture.input();
    if (input.manual() != null) {
      requested = false;
      announceEstimate = false;
      return;
    }
    if (announceEstimate && meter != null) {
      link.awaitUp(FIND_LINK_NANOS);
    }
    String obstacle = obstacle(picture.state());
    if (obstacle != null && announceEstimate) {
      end(input.tune() == null ? "estimated" : "failed", obstacle, null);
    }
    announceEstimate = false;
    // Having given up, it flashes no more pilots until the transmitter has been away and come back.
    boolean givenUp = setbacks >= MOST_SETBACKS && link.sessionChanges() == sessionChanges;
    if (obstacle == null
        && (requested || input.tune() == null)
        && clock.nanos() >= retryAt
        && !givenUp) {
      tune(requireNonNull(meter), input);
    }
  }

  /** Asks for a tune because something looks wrong, but keeps to the waits between setbacks. */
  void suspect() {
    requested = true;
  }

  private void tune(PilotMeter pilots, InputState input) {
    if (hardwareSuspect) {
      // A fault that remains must not flash a pilot on every attempt.
      picture.restore();
      pilots.probe();
    }
    hardwareSuspect = true;
    running = true;
    onStart.run();
    Tune tune = null;
    String failure = null;
    try {
      Tuner.Outcome outcome =
          Tuner.tune(
              pilots,
              picture.planner(),
              input.calibration(),
              Objects.requireNonNullElse(picture.lengthM(input), 0.0),
              clock);
      // Its answer proves that the cable was still there for the last measurement.
      confirm(picture.pattern());
      tune = outcome.tune();
      picture.record(input.withTune(outcome));
    } catch (TuneFailure e) {
      failure = e.getMessage();
    } catch (HardwareException e) {
      end("failed", e.getMessage(), null);
      throw e;
    } finally {
      running = false;
      picture.restore();
    }
    hardwareSuspect = false;
    requested = tune == null;
    sessionChanges = link.sessionChanges();
    boolean setback = tune == null || !tune.missing().isEmpty();
    setbacks = setback ? Math.min(MOST_SETBACKS, setbacks + 1) : 0;
    retryAt = setback ? clock.nanos() + (FIRST_RETRY_NANOS << (setbacks - 1)) : 0;
    if (tune != null && !tune.sawAnyColour()) {
      end("estimated", "no colour arrives", null);
    } else {
      end(tune == null ? "failed" : "tuned", failure, tune);
    }
  }

  private void confirm(Pilot pilot) throws TuneFailure {
    picture.show(pilot);
    if (!link.awaitOutputs()) {
      throw new TuneFailure(
          link.isUp()
              ? "the transmitter does not show the " + pilot + " pilot"
              : "the transmitter stopped answering");
    }
  }

  private void end(String outcome, @Nullable String reason, @Nullable Tune tune) {
    Document.Builder event =
        Document.builder()
            .put("type", "tune")
            .put("request", requestName)
            .put("outcome", outcome)
            .put("reason", reason)
            .put("length_m", picture.lengthM(picture.input()), 1);
    requestName = null;
    onEnd.accept((tune == null ? event : event.putAll(StatusReport.describe(tune))).build());
  }

  private final class Controls implements PilotMeter.Controls {
    @Override
    public void apply(Drive drive) {
      picture.tryOut(drive);
    }

    @Override
    public void refresh() throws TuneFailure {
      if (picture.repair()) {
        throw new TuneFailure("a DAC lost its setting while it was being measured");
      }
    }

    @Override
    public void show(Pilot pilot) throws TuneFailure {
      confirm(pilot);
    }
  }
}
