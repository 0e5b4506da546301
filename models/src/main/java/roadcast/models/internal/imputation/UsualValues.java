package roadcast.models.internal.imputation;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.Covariates;

/**
 * A node's mean reading at each step's time of day, on the other days of its kind: working days,
 * Saturdays, or Sundays and holidays. The steps of all periods are numbered in a row.
 */
final class UsualValues {
  private static final int SATURDAY = 5;
  private static final int SUNDAY = 6;

  /** For how many days of each kind a profile of all days counts. It is mostly of working days. */
  private static final double[] PROFILE_DAYS = {2, 0.25, 0.25};

  /** The same for a node's mean, which stands in where it has no profile. */
  private static final double MEAN_DAYS = 0.1;

  private final List<Readings> periods;
  private final IntFunction<float[]> profiles;
  private final int slots;

  /** By step: its kind of day times the slots of a day, plus its slot. */
  private final int[] cells;

  UsualValues(List<Readings> periods, Covariates calendar, IntFunction<float[]> profiles) {
    this.periods = periods;
    this.profiles = profiles;
    slots = periods.get(0).timeline().slotsPerDay();
    cells = periods.stream().flatMapToInt(period -> cells(period, calendar)).toArray();
  }

  private static IntStream cells(Readings period, Covariates calendar) {
    Timeline timeline = period.timeline();
    boolean[] holiday = calendar.holidays(timeline, 0, period.steps(), 0);
    return IntStream.range(0, period.steps())
        .map(
            step -> {
              int weekday = holiday[step] ? SUNDAY : timeline.weekday(step);
              int kind = Math.max(0, weekday - SATURDAY + 1);
              return kind * timeline.slotsPerDay() + timeline.slot(step);
            });
  }

  int steps() {
    return cells.length;
  }

  int slots() {
    return slots;
  }

  /** A node's readings. */
  float[] series(int node) {
    float[] series = new float[cells.length];
    int start = 0;
    for (Readings period : periods) {
      period.copy(0, node, 0, period.steps(), series, start);
      start += period.steps();
    }
    return series;
  }

  static DoubleSummaryStatistics observed(float[] series) {
    return IntStream.range(0, series.length)
        .mapToDouble(step -> series[step])
        .filter(value -> !Double.isNaN(value))
        .summaryStatistics();
  }

  /** From its {@link #series}. A step's own reading is left out, as it would be in a gap. */
  float[] of(int node, float[] series) {
    float[] profile = profiles.apply(node);
    double mean = profile.length == 0 ? observed(series).getAverage() : 0;
    double[] sums = new double[PROFILE_DAYS.length * slots];
    double[] days = new double[sums.length];
    for (int cell = 0; cell < sums.length; cell++) {
      days[cell] = profile.length == 0 ? MEAN_DAYS : PROFILE_DAYS[cell / slots];
      sums[cell] = days[cell] * (profile.length == 0 ? mean : profile[cell % slots]);
    }
    for (int step = 0; step < series.length; step++) {
      if (!Float.isNaN(series[step])) {
        sums[cells[step]] += series[step];
        days[cells[step]]++;
      }
    }
    float[] usual = new float[series.length];
    for (int step = 0; step < series.length; step++) {
      int cell = cells[step];
      usual[step] =
          (float)
              (Float.isNaN(series[step])
                  ? sums[cell] / days[cell]
                  : (sums[cell] - series[step]) / (days[cell] - 1));
    }
    return usual;
  }

  /** A node's readings less their usual values. */
  float[] residuals(int node) {
    float[] series = series(node);
    float[] usual = of(node, series);
    for (int step = 0; step < series.length; step++) {
      series[step] -= usual[step];
    }
    return series;
  }
}
