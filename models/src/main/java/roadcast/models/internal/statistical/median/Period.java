package roadcast.models.internal.statistical.median;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.covariates.Covariate;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.internal.statistical.linear.DayKinds;

/** The steps that a batch of origins reads and forecasts, counted from the first of them. */
final class Period {
  /** The eve of a holiday, the day after one, and a workday between one and a weekend. */
  static final int NEIGHBOURS = 3;

  private final Readings readings;
  private final Covariates covariates;
  private final int steps;
  private final DayKinds calendar;

  /** [day][neighbour], as 0 or 1. */
  private final float[][] neighbours;

  /** The readings' steps, and a horizon after them. */
  Period(Readings readings, Covariates covariates, int horizon) {
    this.readings = readings;
    this.covariates = covariates;
    steps = readings.steps() + horizon;
    calendar = new DayKinds(readings.timeline(), steps, covariates::isHoliday);
    neighbours = calendar.dates().stream().map(this::neighbours).toArray(float[][]::new);
  }

  private float[] neighbours(LocalDate day) {
    if (covariates.isHoliday(day)) {
      return new float[NEIGHBOURS];
    }
    boolean eve = covariates.isHoliday(day.plusDays(1));
    boolean after = covariates.isHoliday(day.minusDays(1));
    DayOfWeek weekday = day.getDayOfWeek();
    boolean bridge = (eve && weekday == DayOfWeek.MONDAY) || (after && weekday == DayOfWeek.FRIDAY);
    return new float[] {eve ? 1 : 0, after ? 1 : 0, bridge ? 1 : 0};
  }

  Readings readings() {
    return readings;
  }

  Covariates covariates() {
    return covariates;
  }

  int steps() {
    return steps;
  }

  DayKinds calendar() {
    return calendar;
  }

  /** Which neighbours of a holiday a step's day is. The caller must not change it. */
  float[] besideHoliday(int step) {
    return neighbours[calendar.day(step)];
  }

  /** A node's scaled covariates, as [covariate][step]. Where none are given, all are 0. */
  float[][] scaled(List<Covariate> given, List<CovariateRange> ranges, int node) {
    float[][] scaled = new float[ranges.size()][steps];
    for (int i = 0; i < Math.min(given.size(), ranges.size()); i++) {
      float[] values = given.get(i).series(node, readings.timeline(), 0, steps);
      for (int step = 0; step < steps; step++) {
        scaled[i][step] = ranges.get(i).scale(values[step]);
      }
    }
    return scaled;
  }
}
