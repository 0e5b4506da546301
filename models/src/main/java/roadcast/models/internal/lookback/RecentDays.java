package roadcast.models.internal.lookback;

import java.time.Duration;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.internal.AutoSwitch;

/**
 * What a node read at the same time of day on the days before a step: yesterday, the median of the
 * last ten working days (or, for a day off, of the last two weekends), and the median of the last
 * four like weekdays. Holidays and missing readings are skipped, and Sundays are the days like a
 * holiday. A value that cannot be formed is NaN.
 *
 * <p>Each is a mean over the quarter of an hour from its step on, where steps are shorter than
 * that. Under a horizon of more than a day, "yesterday" is the last day that is known at every
 * step. So a step's values hold only readings from before any origin whose horizon reaches it.
 */
public final class RecentDays {
  public static final int KINDS = 3;

  /** The kind that is the median of the days of a step's type. */
  public static final int USUAL = 1;

  private static final int DAYS = 10;
  private static final int WEEKS = 4;
  private static final int SATURDAY = 5;
  private static final int SUNDAY = 6;
  private static final Duration SMOOTHING = Duration.ofMinutes(15);

  private final Readings readings;
  private final int from;
  private final int to;
  private final int span;
  private final int day;
  private final int week;
  private final int reach;

  /** Whether each step from {@code from - lookback} on lies on a holiday. */
  private final boolean[] holiday;

  private final int lookback;

  /**
   * For the steps {@code from}, which may be negative, up to at most a horizon past the readings.
   */
  public RecentDays(Readings readings, Covariates covariates, int horizon, int from, int to) {
    Timeline timeline = readings.timeline();
    this.readings = readings;
    this.from = from;
    this.to = to;
    span = span(timeline);
    day = timeline.slotsPerDay();
    week = week(timeline);
    reach = reach(timeline, horizon);
    lookback = lookback(timeline, horizon);
    holiday = covariates.holidays(timeline, from - lookback, to + span, 0);
  }

  /**
   * Whether a fit reads them, under its {@code recent_days} setting. By default it needs two weeks
   * of training, as it would otherwise learn from days that have few before them.
   */
  public static boolean wanted(AutoSwitch setting, FitContext context) {
    Timeline timeline = context.readings().timeline();
    boolean recurring = Duration.ofDays(1).toSeconds() % timeline.interval().toSeconds() == 0;
    Require.that(
        recurring || setting != AutoSwitch.TRUE,
        "model.recent_days",
        "a day is no whole number of steps, so no time of day comes again",
        "Leave it out, or resample with data.interval");
    boolean wanted = setting.isOn(() -> recurring && context.trainingSteps() >= 2 * week(timeline));
    if (setting == AutoSwitch.AUTO && !wanted) {
      context.note(
          "The recent days are left out, since "
              + (recurring
                  ? "the training part is shorter than two weeks."
                  : "a day is no whole number of steps."));
    }
    return wanted;
  }

  /** The steps in each mean. */
  public static int span(Timeline timeline) {
    return (int) Math.max(1, SMOOTHING.dividedBy(timeline.interval()));
  }

  /** The steps in a week. */
  public static int week(Timeline timeline) {
    return (timeline.days() == Timeline.Days.WEEKDAYS ? 5 : 7) * timeline.slotsPerDay();
  }

  /** The least distance from a step to a reading that may stand in its values. */
  private static int reach(Timeline timeline, int horizon) {
    return horizon + span(timeline) - 1;
  }

  /** How many steps before an origin the values of its horizon may read, at the most. */
  public static int lookback(Timeline timeline, int horizon) {
    int day = timeline.slotsPerDay();
    return (ceilDiv(reach(timeline, horizon), day) - 1) * day
        + WEEKS * week(timeline)
        + span(timeline);
  }

  /** The fewest steps before an origin that give any of its horizon's values. */
  public static int nearest(Timeline timeline, int horizon) {
    int reach = reach(timeline, horizon);
    return ceilDiv(reach, timeline.slotsPerDay()) * timeline.slotsPerDay() - reach + 1;
  }

  private static int ceilDiv(int a, int b) {
    return (a + b - 1) / b;
  }

  /** A node's values of the target, as [step - from][kind]. */
  public float[] of(int node) {
    int steps = to - from;
    float[] single = new float[(steps + span - 1) * KINDS];
    float[] found = new float[DAYS];
    int firstDay = ceilDiv(reach, day) * day;
    for (int i = 0; i < steps + span - 1; i++) {
      int step = from + i;
      single[i * KINDS] = latest(node, step - firstDay);
      single[i * KINDS + 1] = median(found, collectOfItsType(node, step, firstDay, found));
      single[i * KINDS + 2] = median(found, collectWeekly(node, likeDay(step), found));
    }
    return span == 1 ? single : means(single, steps);
  }

  /** The latest step that may be read, at the same time on a day like that of the given one. */
  private int likeDay(int step) {
    int shift = 0;
    if (isHoliday(step) && readings.timeline().days() == Timeline.Days.ALL) {
      shift = (SUNDAY - readings.timeline().weekday(step)) * day;
    }
    return step + shift - ceilDiv(reach + shift, week) * week;
  }

  private boolean isHoliday(int step) {
    return holiday[step - from + lookback];
  }

  /** NaN on a holiday, and before the first step. */
  private float reading(int node, int step) {
    return step < 0 || isHoliday(step) ? Float.NaN : readings.value(0, node, step);
  }

  /** The reading at a step, or else at that time on the nearest day before it that has one. */
  private float latest(int node, int step) {
    float value = Float.NaN;
    for (int back = 0; back < DAYS && Float.isNaN(value); back++) {
      value = reading(node, step - back * day);
    }
    return value;
  }

  /** Gathers two weeks' readings on working days, or else on weekends; returns how many. */
  private int collectOfItsType(int node, int step, int distance, float[] into) {
    int days = week / day;
    boolean off =
        days > SATURDAY && (isHoliday(step) || readings.timeline().weekday(step) >= SATURDAY);
    int weekday = readings.timeline().weekday(step - distance);
    int found = 0;
    for (int back = 0; back < 2 * days; back++) {
      if ((weekday >= SATURDAY) == off) {
        into[found] = reading(node, step - distance - back * day);
        found += Float.isNaN(into[found]) ? 0 : 1;
      }
      weekday = weekday == 0 ? days - 1 : weekday - 1;
    }
    return found;
  }

  /** Gathers the readings a week apart, going back from the latest; returns how many. */
  private int collectWeekly(int node, int latest, float[] into) {
    int found = 0;
    for (int back = 0; back < WEEKS; back++) {
      into[found] = reading(node, latest - back * week);
      found += Float.isNaN(into[found]) ? 0 : 1;
    }
    return found;
  }

  private static float median(float[] values, int count) {
    if (count == 0) {
      return Float.NaN;
    }
    // On so few values, an insertion sort takes half the library's time.
    for (int next = 1; next < count; next++) {
      float value = values[next];
      int at = next;
      for (; at > 0 && values[at - 1] > value; at--) {
        values[at] = values[at - 1];
      }
      values[at] = value;
    }
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
  }

  private float[] means(float[] single, int steps) {
    float[] means = new float[steps * KINDS];
    for (int at = 0; at < means.length; at++) {
      float sum = 0;
      int count = 0;
      for (int later = 0; later < span; later++) {
        float value = single[at + later * KINDS];
        if (!Float.isNaN(value)) {
          sum += value;
          count++;
        }
      }
      means[at] = sum / count;
    }
    return means;
  }
}
