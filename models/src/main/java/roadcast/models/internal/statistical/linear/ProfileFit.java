package roadcast.models.internal.statistical.linear;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One node's profile for each {@linkplain DayKinds kind of day}. It starts as a constant, and each
 * {@link Grouping} of days moves it some of the way to the group's own profile. How far is chosen
 * by the error on days that are left out in turn, so a grouping counts only as the data supports
 * it.
 */
public final class ProfileFit {
  /** Days that share a profile. A holiday borrows Sunday's, and adds to no profile but its own. */
  public enum Grouping {
    ALL_DAYS,
    WORKDAY_OR_WEEKEND,
    WEEKDAY,
    HOLIDAYS;

    /** The group of a kind of day; -1 if it has none. */
    int of(int kind) {
      return switch (this) {
        case ALL_DAYS -> 0;
        case WORKDAY_OR_WEEKEND -> kind < DayKinds.SATURDAY ? 0 : 1;
        case WEEKDAY -> Math.min(kind, DayKinds.SUNDAY);
        case HOLIDAYS -> kind == DayKinds.HOLIDAY ? 0 : -1;
      };
    }

    boolean learnsFrom(int kind) {
      return (kind == DayKinds.HOLIDAY) == (this == HOLIDAYS);
    }
  }

  private static final int KINDS = DayKinds.HOLIDAY + 1;

  /** The way to a group's profile is tried in this many equal steps. */
  private static final int SHARES = 5;

  private final DayKinds calendar;
  private final Centre centre;
  private final int radius;
  private final int slots;

  /** [day][slot]. */
  private final float[][] readings;

  /** [day][slot]: the profile as it would be without that day. */
  private final float[][] heldOut;

  /** [kind][slot]. */
  private final float[][] profile;

  /**
   * The profile that is the same on all days.
   *
   * @param series with NaN for gaps; without any reading, the profile is NaN
   * @param radius how many slots to either side the triangular smoothing covers
   */
  public ProfileFit(float[] series, DayKinds calendar, Centre centre, int radius) {
    this.calendar = calendar;
    this.centre = centre;
    this.slots = calendar.slotsPerDay();
    this.radius = Math.min(radius, (slots - 1) / 2);
    readings = table(calendar.dates().size(), Float.NaN);
    float[] observed = new float[series.length];
    int count = 0;
    for (int step = 0; step < series.length; step++) {
      if (!Float.isNaN(series[step])) {
        readings[calendar.day(step)][calendar.slot(step)] = series[step];
        observed[count++] = series[step];
      }
    }
    float constant = centre.of(observed, count);
    heldOut = table(readings.length, constant);
    profile = table(KINDS, constant);
    refine(Grouping.ALL_DAYS);
  }

  private float[][] table(int rows, float value) {
    float[][] table = new float[rows][slots];
    Arrays.stream(table).forEach(row -> Arrays.fill(row, value));
    return table;
  }

  /** Lets it differ by type of day, and then by day of the week. */
  public ProfileFit weekly() {
    return refine(Grouping.WORKDAY_OR_WEEKEND).refine(Grouping.WEEKDAY);
  }

  /** Gives holidays a profile of their own. */
  public ProfileFit withHolidays() {
    return refine(Grouping.HOLIDAYS);
  }

  private ProfileFit refine(Grouping grouping) {
    float[][] byGroup = table(KINDS, Float.NaN);
    float[][] byDay = table(readings.length, Float.NaN);
    for (int group : IntStream.range(0, KINDS).map(grouping::of).distinct().toArray()) {
      if (group >= 0) {
        estimate(grouping, group, byGroup[group], byDay);
      }
    }
    Arrays.setAll(byDay, day -> smoothed(byDay[day]));
    float share = bestShare(byDay);
    for (int day = 0; day < byDay.length; day++) {
      move(heldOut[day], byDay[day], share);
    }
    for (int kind = 0; kind < KINDS; kind++) {
      if (grouping.of(kind) >= 0) {
        move(profile[kind], smoothed(byGroup[grouping.of(kind)]), share);
      }
    }
    return this;
  }

  /** Writes a group's centres, and for each of its days those of the other days. */
  private void estimate(Grouping grouping, int group, float[] centres, float[][] byDay) {
    int[] days =
        IntStream.range(0, readings.length)
            .filter(day -> grouping.of(calendar.kind(day)) == group)
            .toArray();
    float[] values = new float[days.length];
    for (int slot = 0; slot < slots; slot++) {
      int count = 0;
      for (int day : days) {
        if (counts(grouping, day, slot)) {
          values[count++] = readings[day][slot];
        }
      }
      centres[slot] = centre.of(values, count);
      for (int day : days) {
        byDay[day][slot] =
            counts(grouping, day, slot)
                ? centre.without(readings[day][slot], values, count, centres[slot])
                : centres[slot];
      }
    }
  }

  private boolean counts(Grouping grouping, int day, int slot) {
    return !Float.isNaN(readings[day][slot]) && grouping.learnsFrom(calendar.kind(day));
  }

  private float[] smoothed(float[] values) {
    float[] smoothed = new float[slots];
    for (int slot = 0; slot < slots; slot++) {
      double sum = 0;
      double weights = 0;
      for (int shift = -radius; shift <= radius; shift++) {
        int at = slot + shift;
        float value = values[at < 0 ? at + slots : at >= slots ? at - slots : at];
        if (!Float.isNaN(value)) {
          double weight = radius + 1 - Math.abs(shift);
          sum += weight * value;
          weights += weight;
        }
      }
      smoothed[slot] = (float) (sum / weights);
    }
    return smoothed;
  }

  /** The least share among those with the lowest loss, which is convex in it. */
  private float bestShare(float[][] byDay) {
    int best = 0;
    double lowest = loss(byDay, 0);
    while (best < SHARES) {
      double next = loss(byDay, (best + 1f) / SHARES);
      if (next >= lowest) {
        break;
      }
      lowest = next;
      best++;
    }
    return (float) best / SHARES;
  }

  private double loss(float[][] towards, float share) {
    double sum = 0;
    for (int day = 0; day < readings.length; day++) {
      for (int slot = 0; slot < slots; slot++) {
        float error = readings[day][slot] - between(heldOut[day][slot], towards[day][slot], share);
        sum += Float.isNaN(error) ? 0 : centre.loss(error);
      }
    }
    return sum;
  }

  private static void move(float[] values, float[] towards, float share) {
    for (int slot = 0; slot < values.length; slot++) {
      values[slot] = between(values[slot], towards[slot], share);
    }
  }

  private static float between(float from, float to, float share) {
    return Float.isNaN(to) ? from : from + share * (to - from);
  }

  /** The summed loss of the readings, each against the profile of the other days. */
  public double heldOutLoss() {
    return loss(heldOut, 0);
  }

  /** The profile at a step, as it would be without that step's day. */
  public float heldOut(int step) {
    return heldOut[calendar.day(step)][calendar.slot(step)];
  }

  /** The profile of a kind of day at a time of day. */
  public float at(int kind, int slot) {
    return profile[kind][slot];
  }
}
