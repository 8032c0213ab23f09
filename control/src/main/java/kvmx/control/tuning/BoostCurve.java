package kvmx.control.tuning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Boost against VCTRL: the board file's curve, bent to pass through the points that were measured.
 * The bend is straight on log-log axes, so it follows any power law exactly.
 */
record BoostCurve(List<BoostPoint> start, List<BoostPoint> learned) {
  private static final double SMALLEST_BOOST_DB = 0.4; // Less is mostly noise.
  private static final double SMALLEST_VOLTS = 0.005;
  private static final double SPACING_VOLTS = 0.04; // which also bounds the number of points
  private static final double FLATTEST_POWER = 0.3;
  private static final double STEEPEST_POWER = 3;
  private static final double SEARCH_TOP_VOLTS = 2;
  private static final int HALVINGS = 20;
  private static final double NEAR_DB = 2.5;
  private static final double LEAST_SPANNED_DB = 1.2;

  double boostDb(double volts) {
    return volts <= 0 ? 0 : startDb(volts) * Math.exp(bend(volts));
  }

  double volts(double boostDb) {
    double low = 0;
    double high = SEARCH_TOP_VOLTS;
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (low + high) / 2;
      if (boostDb(middle) < boostDb) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The voltage that gives so much more boost than this one. It may be out of range. */
  double voltsAfter(double volts, double changeDb) {
    return changeDb == 0 ? volts : volts(boostDb(volts) + changeDb);
  }

  /**
   * Whether it has been measured near this boost, and above it. Close to zero the DAC's offset
   * rules.
   */
  boolean spans(double boostDb) {
    return knows(boostDb, NEAR_DB)
        && boostDb > LEAST_SPANNED_DB
        && boostDb < learned.get(learned.size() - 1).boostDb();
  }

  boolean knows(double boostDb, double withinDb) {
    return learned.stream().anyMatch(point -> Math.abs(point.boostDb() - boostDb) <= withinDb);
  }

  /** Adds a measurement, which replaces its near neighbours and any point that contradicts it. */
  BoostCurve learn(double volts, double boostDb) {
    if (boostDb < SMALLEST_BOOST_DB || volts < SMALLEST_VOLTS) {
      return this;
    }
    List<BoostPoint> points = new ArrayList<>(List.of(new BoostPoint(volts, boostDb)));
    for (BoostPoint old : learned) {
      double power = Math.log(old.boostDb() / boostDb) / Math.log(old.vctrlV() / volts);
      if (Math.abs(old.vctrlV() - volts) >= SPACING_VOLTS
          && power >= FLATTEST_POWER
          && power <= STEEPEST_POWER) {
        points.add(old);
      }
    }
    points.sort(Comparator.comparingDouble(BoostPoint::vctrlV));
    return new BoostCurve(start, List.copyOf(points));
  }

  private double startDb(double volts) {
    double fromVolts = 0;
    double fromDb = 0;
    int next = 0;
    for (; next < start.size() - 1 && start.get(next).vctrlV() < volts; next++) {
      fromVolts = start.get(next).vctrlV();
      fromDb = start.get(next).boostDb();
    }
    BoostPoint to = start.get(next);
    return fromDb + (to.boostDb() - fromDb) * (volts - fromVolts) / (to.vctrlV() - fromVolts);
  }

  /** The log of measured over assumed boost. */
  private double bend(double volts) {
    if (learned.size() < 2) {
      return learned.isEmpty() ? 0 : bendAt(learned.get(0));
    }
    int upper = 1;
    while (upper < learned.size() - 1 && learned.get(upper).vctrlV() < volts) {
      upper++;
    }
    int lower = upper - 1;
    // Beyond the last point, two close ones would give a slope that is mostly their errors.
    while (volts > learned.get(upper).vctrlV()
        && lower > 0
        && learned.get(lower).vctrlV() > 0.8 * learned.get(upper).vctrlV()) {
      lower--;
    }
    BoostPoint from = learned.get(lower);
    BoostPoint to = learned.get(upper);
    double share = Math.log(volts / from.vctrlV()) / Math.log(to.vctrlV() / from.vctrlV());
    return bendAt(from) + share * (bendAt(to) - bendAt(from));
  }

  private double bendAt(BoostPoint point) {
    return Math.log(point.boostDb() / startDb(point.vctrlV()));
  }
}
