package kvmx.control.receiver;

import java.util.EnumMap;
import java.util.Map;
import kvmx.control.cable.CableReading;
import kvmx.control.cable.CableType;
import kvmx.control.health.Alarm;
import kvmx.control.health.Diagnosis;
import kvmx.control.state.InputState;
import kvmx.control.tuning.Tune;
import org.jspecify.annotations.Nullable;

/** How the receiver is: its alarms, and the one state that sums it up. */
record Condition(ReceiverParts board, Fittings fitted) {
  /** The states that a dashboard sees. */
  enum State {
    STARTING,
    NO_CABLE,
    TUNING,
    TUNED,
    ESTIMATED,
    MANUAL,
    FAULT
  }

  Map<Alarm, String> alarms(@Nullable String hardwareFault, @Nullable String diskFault) {
    Map<Alarm, String> alarms = new EnumMap<>(Alarm.class);
    if (hardwareFault != null) {
      alarms.put(
          Alarm.HARDWARE_FAULT,
          "The board has failed: "
              + hardwareFault
              + ". It keeps trying. If this lasts, check the board's wiring and power with kvmx"
              + " doctor.");
    }
    if (diskFault != null) {
      alarms.put(
          Alarm.STORAGE_FAULT,
          "Settings cannot be saved ("
              + diskFault
              + "), and would be lost in a restart. Free some space, or replace the SD card.");
    }
    InputState input = fitted.picture.input();
    Double lengthM = fitted.picture.lengthM(input);
    Tune tune = fitted.picture.tuneNow();
    if (tune != null) {
      Double setOhms = input.loopOhms();
      Diagnosis.ofTune(
          tune,
          setOhms == null
              ? null
              : Double.valueOf(setOhms + fitted.picture.warming().followedOhms()),
          fitted.picture.planner(),
          alarms);
    } else if (lengthM != null && !board.measuresPicture()) {
      Diagnosis.ofLength(
          fitted.picture.cableType().boostNeededDb(lengthM, 1)
              - CableType.CAT5E.boostNeededDb(board.equalizer().part().reachMetres(), 1),
          alarms);
    }
    boolean cableSound = fitted.cable.get() == CableReading.Kind.CONNECTED;
    fitted.parts.forEach(part -> part.diagnose(cableSound, alarms));
    return alarms;
  }

  State state(Map<Alarm, String> alarms) {
    if (fitted.tuning.isRunning()) {
      return State.TUNING;
    }
    if (alarms.containsKey(Alarm.HARDWARE_FAULT)) {
      return State.FAULT;
    }
    InputState input = fitted.picture.input();
    return switch (fitted.cable.get()) {
      case UNKNOWN -> State.STARTING;
      case OPEN -> State.NO_CABLE;
      case SHORTED -> State.FAULT;
      case CONNECTED ->
          input.manual() != null
              ? State.MANUAL
              : input.tune() != null && input.tune().sawAnyColour() ? State.TUNED : State.ESTIMATED;
    };
  }
}
