package kvmx.control.receiver;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import kvmx.control.cable.CableReading;
import kvmx.control.health.BoardHealth;
import kvmx.control.health.VideoWatch;
import kvmx.control.input.AdjustMode;
import kvmx.control.input.Console;
import kvmx.control.link.ReceiverLink;
import kvmx.control.link.internal.Link;
import kvmx.control.state.SavedState;
import kvmx.control.state.StateWriter;
import kvmx.hal.Scheduler;

/** The one place that asks what a board has. What it lacks is not in the list of parts. */
final class Fittings {
  final List<Part> parts = new ArrayList<>();
  final Link link;
  final Picture picture;
  final AutoTune tuning;
  final Supplier<CableReading.Kind> cable;
  final Optional<Console> console;

  /** The parts' jobs run in this order, so the ohmmeter sees a cable before a tune does. */
  Fittings(
      ReceiverParts board,
      ReceiverConfig config,
      StateWriter writer,
      SavedState state,
      Receiver receiver,
      Scheduler clock) {
    ReceiverLink active =
        board.transceiver() == null ? null : new ReceiverLink(board.transceiver(), clock);
    link = active == null ? Link.PASSIVE : active;
    picture = add(new Picture(board, link, writer, config, state, clock));
    tuning = new AutoTune(picture, board, link, clock, receiver::announce, receiver::addEvent);
    if (board.ohmmeter() == null) {
      cable = () -> CableReading.Kind.CONNECTED; // on trust
    } else {
      CableWatch watch =
          add(new CableWatch(board.ohmmeter(), link, picture, config.cable(), tuning::request));
      cable = watch::kind;
      tuning.tuneOnlyWhen(watch::isSureOfCable);
    }
    add(tuning);
    if (board.peaks() != null && active != null) {
      add(new DetectorPart(new ColourWatch(board.peaks(), clock), picture, config.cable(), tuning));
    }
    VideoWatch video = board.video();
    if (video != null) {
      add(new SensorPart("video", video::measure, video::describe, video::diagnose, true));
    }
    if (board.thermometer() != null || board.rail() != null) {
      var health =
          new BoardHealth(
              board.thermometer(), board.rail(), board.equalizer().part(), config.celsiusPerWatt());
      add(new SensorPart("health", health::measure, health::describe, health::diagnose, false));
    }
    if (active == null) {
      console = Optional.empty();
    } else {
      var keyboard = new AdjustMode(active, config.chord(), new KeyboardTrims(receiver), clock);
      console = Optional.of(keyboard.console());
      add(new LinkPart(active, keyboard, picture, receiver::wake));
    }
  }

  private <T extends Part> T add(T part) {
    parts.add(part);
    return part;
  }
}
