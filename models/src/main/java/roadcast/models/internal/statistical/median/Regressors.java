package roadcast.models.internal.statistical.median;

import java.nio.FloatBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.models.internal.lookback.RecentDays;

/**
 * One node's regressors, from some origins. All are in the target's units, so that coefficients
 * mean the same at every node. Those that need only a window come first, and those of the recent
 * days follow. One that cannot be formed is 0.
 */
final class Regressors {
  /** Where the last deviation stands in a row. */
  static final int LAST = 0;

  /** How far back a past covariate is read: at lag 1, and in means over lags 2, 3-4 and 5-8. */
  static final int PAST_STEPS = 8;

  private static final int PAST_MEANS = Integer.numberOfTrailingZeros(PAST_STEPS) + 1;

  /**
   * Beside the lags: the constant, their median, the window's mean and two for large deviations.
   */
  private static final int OF_WINDOW = 5;

  private static final int OF_PROFILE = 4;
  private static final int PER_KNOWN = 3;
  private static final int SHARES = 3;

  /**
   * What an origin's steps share.
   *
   * @param unusual the last deviation, squeezed to between -1 and 1
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Summary(float[] window, float unusual, float[] past, float[] shares) {}

  private final RegressorSet set;
  private final Period period;
  private final MedianProfile profile;
  private final Deviations deviations;
  private final int day;
  private final int span;
  private final int first;

  /** [covariate][step]. */
  private final float[][] known;

  private final float[][] past;

  /** The recent days' deviations, as [step - first + span][kind]. */
  private final float[] recent;

  /** By origin, from the first; made when first needed. */
  private final @Nullable Summary[] summaries;

  /**
   * For the origins from {@code first} to the end of the period's readings.
   *
   * @param usual the profile at the period's steps, from which deviations are taken
   */
  Regressors(
      RegressorSet set, Period period, int node, MedianProfile profile, float[] usual, int first) {
    this.set = set;
    this.period = period;
    this.profile = profile;
    this.first = first;
    Timeline timeline = period.readings().timeline();
    day = timeline.slotsPerDay();
    span = RecentDays.span(timeline);
    float[] readings = period.readings().series(0, node);
    deviations = new Deviations(readings, usual, profile.level(), set.carry());
    known = period.scaled(period.covariates().known(), set.known(), node);
    past = period.scaled(period.covariates().past(), set.past(), node);
    recent = set.recentDays() ? recentDays(readings) : new float[0];
    summaries = new Summary[readings.length - first + 1];
  }

  /**
   * In a fit, another day's deviation is from a profile that holds the target. Moving it by the
   * difference to the profile without the target's day takes the target out again.
   */
  private float[] recentDays(float[] readings) {
    float[] fitted = profile.along(period.calendar(), period.steps());
    FloatBuffer rest = FloatBuffer.allocate(readings.length);
    for (int step = 0; step < readings.length; step++) {
      rest.put(step, readings[step] - fitted[step]);
    }
    List<String> name = List.of("deviation");
    Readings one =
        Readings.wrap(period.readings().timeline(), name, name, new FloatBuffer[][] {{rest}});
    float[] values =
        new RecentDays(one, period.covariates(), set.horizon(), first - span, period.steps()).of(0);
    for (int at = 0; at < values.length; at++) {
      int step = Math.max(0, first - span + at / RecentDays.KINDS);
      values[at] =
          Float.isNaN(values[at]) ? 0 : values[at] + (fitted[step] - deviations.usual(step));
    }
    return values;
  }

  static int count(RegressorSet set, Reach reach) {
    return firstCovariate(set)
        + PER_KNOWN * set.known().size()
        + PAST_MEANS * set.past().size()
        + (reach == Reach.RECENT_DAYS ? SHARES + 2 * RecentDays.KINDS : 0);
  }

  private static int firstCovariate(RegressorSet set) {
    return set.order() + OF_WINDOW + OF_PROFILE + (set.holidays() ? Period.NEIGHBOURS : 0);
  }

  static boolean isCovariate(RegressorSet set, int regressor) {
    return regressor >= firstCovariate(set) && regressor < count(set, Reach.WINDOW);
  }

  Deviations deviations() {
    return deviations;
  }

  /** The recent days count once anything was read more than a day before an origin. */
  Reach reach(int origin) {
    return set.recentDays()
            && deviations.count(origin, set.lookback()) > deviations.count(origin, day)
        ? Reach.RECENT_DAYS
        : Reach.WINDOW;
  }

  /** Writes the regressors of the step that lies {@code ahead} of an origin, from 0. */
  void write(int origin, int ahead, Reach reach, float[] row) {
    Summary summary = summary(origin);
    int target = origin + ahead;
    float size = deviations.size(target);
    float relief = deviations.usual(target) - profile.level();
    int at = summary.window().length;
    System.arraycopy(summary.window(), 0, row, 0, at);
    // The profile's change may come in full, or not at all where traffic is already unusual.
    float change = deviations.usual(target) - deviations.usual(origin - 1);
    row[at++] = relief;
    row[at++] = change;
    row[at++] = change * summary.unusual();
    row[at++] = change * Math.abs(summary.unusual());
    if (set.holidays()) {
      for (float flag : period.besideHoliday(target)) {
        row[at++] = flag * size;
      }
    }
    for (float[] values : known) {
      row[at++] = values[target] * profile.level();
      row[at++] = values[target] * relief;
      // The last deviations already hold its effect on them.
      row[at++] = origin == 0 ? 0 : values[origin - 1] * deviations.size(origin - 1);
    }
    for (float value : summary.past()) {
      row[at++] = value * size;
    }
    if (reach == Reach.RECENT_DAYS) {
      for (float share : summary.shares()) {
        row[at++] = share * size;
      }
      for (int kind = 0; kind < RecentDays.KINDS; kind++) {
        row[at++] = recent[(target - first + span) * RecentDays.KINDS + kind];
        row[at++] = recent[(origin - first) * RecentDays.KINDS + kind];
      }
    }
  }

  private Summary summary(int origin) {
    Summary summary = summaries[origin - first];
    if (summary == null) {
      float last = deviations.filled(origin - 1);
      float unusual = last / (profile.large() + Math.abs(last));
      summary = new Summary(window(origin), unusual, past(origin), shares(origin));
      summaries[origin - first] = summary;
    }
    return summary;
  }

  /** All but the last deviation are differences from it, which are far less collinear. */
  private float[] window(int origin) {
    float last = deviations.filled(origin - 1);
    float[] row = new float[set.order() + OF_WINDOW];
    row[LAST] = last;
    int at = 1;
    for (int lag = 2; lag <= set.order(); lag++) {
      row[at++] = deviations.filled(origin - lag) - last;
    }
    row[at++] = deviations.median(origin, set.order()) - last;
    row[at++] = deviations.mean(origin, set.window()) - last;
    row[at++] = Math.max(0, last - profile.large());
    row[at++] = Math.min(0, last + profile.large());
    row[at] = profile.spread();
    return row;
  }

  private float[] past(int origin) {
    float[] means = new float[past.length * PAST_MEANS];
    int at = 0;
    for (float[] values : past) {
      for (int oldest = 1; oldest <= PAST_STEPS; oldest *= 2, at++) {
        for (int lag = oldest / 2 + 1; lag <= Math.min(oldest, origin); lag++) {
          means[at] += values[origin - lag] / (oldest - oldest / 2);
        }
      }
    }
    return means;
  }

  /** How far traffic was off over the last three hours, day and week. */
  private float[] shares(int origin) {
    int week = RecentDays.week(period.readings().timeline());
    return new float[] {
      deviations.meanShare(origin, Math.max(1, day / 8)),
      deviations.meanShare(origin, day),
      deviations.meanShare(origin, week)
    };
  }
}
