package roadcast.models.internal.lookback;

import java.time.Duration;
import java.util.stream.IntStream;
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

  /** The steps that each value is made from, which are the same at all nodes. */
  private final int[] sources;

  /** [step - from][kind]: where its sources end. */
  private final int[] ends;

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
    ends = new int[(to - from + span - 1) * KINDS];
    IntStream.Builder all = IntStream.builder();
    int count = 0;
    for (int at = 0; at < ends.length; at++) {
      for (int step : sources(from + at / KINDS, at % KINDS)) {
        if (step >= 0 && !isHoliday(step)) {
          all.add(step);
          count++;
        }
      }
      ends[at] = count;
    }
    sources = all.build().toArray();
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
                  ? "the training period is shorter than two weeks."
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
    float[] single = new float[ends.length];
    float[] found = new float[DAYS];
    int[] sorted = new int[DAYS];
    int next = 0;
    for (int at = 0; at < ends.length; next = ends[at++]) {
      // Yesterday's reading is the nearest one that is there.
      int wanted = at % KINDS == 0 ? 1 : DAYS;
      int count = 0;
      for (; next < ends[at] && count < wanted; next++) {
        found[count] = readings.value(0, node, sources[next]);
        count += Float.isNaN(found[count]) ? 0 : 1;
      }
      single[at] = median(found, count, sorted);
    }
    return span == 1 ? single : means(single, to - from);
  }

  /** The steps at the same time of day that a kind of value reads, the nearest first. */
  private int[] sources(int step, int kind) {
    if (kind > USUAL) {
      int latest = likeDay(step);
      return IntStream.range(0, WEEKS).map(back -> latest - back * week).toArray();
    }
    int nearest = step - ceilDiv(reach, day) * day;
    int days = week / day;
    Timeline timeline = readings.timeline();
    boolean off = days > SATURDAY && (isHoliday(step) || timeline.weekday(step) >= SATURDAY);
    int weekday = timeline.weekday(nearest);
    return IntStream.range(0, kind == USUAL ? 2 * days : DAYS)
        .filter(back -> kind != USUAL || (Math.floorMod(weekday - back, days) >= SATURDAY) == off)
        .map(back -> nearest - back * day)
        .toArray();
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

  /** It sorts without branches, which noisy readings would make the processor guess wrongly. */
  private static float median(float[] values, int count, int[] sorted) {
    if (count == 0) {
      return Float.NaN;
    }
    for (int next = 0; next < count; next++) {
      int key = ordered(Float.floatToRawIntBits(values[next]));
      for (int at = 0; at < next; at++) {
        int other = sorted[at];
        sorted[at] = Math.min(other, key);
        key = Math.max(other, key);
      }
      sorted[next] = key;
    }
    return (Float.intBitsToFloat(ordered(sorted[(count - 1) / 2]))
            + Float.intBitsToFloat(ordered(sorted[count / 2])))
        / 2;
  }

  /** Turns a float's bits into an int of the same order, and back. */
  private static int ordered(int bits) {
    return bits ^ ((bits >> 31) >>> 1);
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
