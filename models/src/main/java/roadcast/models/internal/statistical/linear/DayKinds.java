package roadcast.models.internal.statistical.linear;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import roadcast.datasets.Timeline;

/**
 * The days of some consecutive steps. A day's kind is its day of the week, from 0 for Monday, or
 * {@link #HOLIDAY}.
 */
public final class DayKinds {
  public static final int SATURDAY = 5;
  public static final int SUNDAY = 6;
  public static final int HOLIDAY = 7;

  private final int slotsPerDay;

  /** By step. */
  private final int[] days;

  private final int[] slots;

  private final List<LocalDate> dates = new ArrayList<>();
  private final int[] kinds;

  /** Of the first {@code steps} steps of a timeline. */
  public DayKinds(Timeline timeline, int steps, Predicate<LocalDate> holidays) {
    slotsPerDay = timeline.slotsPerDay();
    days = new int[steps];
    slots = new int[steps];
    for (int step = 0; step < steps; step++) {
      slots[step] = timeline.slot(step);
      if (step == 0 || slots[step] <= slots[step - 1]) {
        dates.add(timeline.time(step).toLocalDate());
      }
      days[step] = dates.size() - 1;
    }
    kinds =
        dates.stream()
            .mapToInt(date -> holidays.test(date) ? HOLIDAY : date.getDayOfWeek().getValue() - 1)
            .toArray();
  }

  public int slotsPerDay() {
    return slotsPerDay;
  }

  /** The date of each day that has a step. */
  public List<LocalDate> dates() {
    return Collections.unmodifiableList(dates);
  }

  /** The number of a step's day among the {@link #dates}. */
  public int day(int step) {
    return days[step];
  }

  public int slot(int step) {
    return slots[step];
  }

  public int kind(int day) {
    return kinds[day];
  }
}
