package roadcast.datasets.internal.read.time;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.temporal.TemporalAdjusters;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.support.Words;

/** Finds the steps that no row falls on, and tells gaps from mistyped dates. */
public final class GapCheck {
  /** A gap this long, with only a few steps beyond it, is taken for a mistyped year. */
  private static final Duration ABOUT_A_YEAR = Duration.ofDays(360);

  private static final int FEW_STEPS = 3;

  /** The most empty steps for each one with a row, beyond the allowance for short files. */
  private static final int MOST_STEPS_PER_ROW = 20;

  private static final int SPARE_STEPS = 10_000;

  private final LocalTimes times;
  private final TimeGrid grid;

  /** The first rank of each step that has a row. */
  private final int[] ranks;

  public GapCheck(LocalTimes times, TimeGrid grid) {
    this.times = times;
    this.grid = grid;
    ranks =
        IntStream.range(0, times.size())
            .filter(rank -> grid.step(rank) != TimeGrid.DROPPED)
            .filter(rank -> rank == 0 || grid.step(rank) != grid.step(rank - 1))
            .toArray();
  }

  /** The number of steps from the first row to the last. */
  public long steps() {
    return step(ranks.length - 1) + 1;
  }

  /** Reports the steps without a row, and refuses gaps that a mistyped date would explain. */
  public void check(KeptPeriod period, String name, ReadNotes notes) {
    int first = before(period.from());
    int end = before(period.to());
    if (first == end) {
      throw new BadInputException(
          name,
          "it has no row in the period that data.from, data.end and data.last keep",
          "Change them");
    }
    long absent = period.steps() - (end - first);
    if (absent == 0) {
      return;
    }
    // The gaps that reach into the period count too.
    int after =
        IntStream.range(Math.max(1, first), Math.min(ranks.length, end + 1))
            .boxed()
            .max(Comparator.comparingLong(i -> step(i) - step(i - 1)))
            .orElseThrow();
    String gap = "from " + time(after - 1) + " to " + time(after);
    int beyond = ranks.length - after;
    boolean stray =
        Math.min(after, beyond) <= FEW_STEPS
            && Duration.between(time(after - 1), time(after)).compareTo(ABOUT_A_YEAR) >= 0;
    if (stray
        || absent
            > Math.min(
                Integer.MAX_VALUE / 8, SPARE_STEPS + (long) MOST_STEPS_PER_ROW * (end - first))) {
      throw new BadInputException(
          times.place(ranks[after < beyond ? after - 1 : after]),
          "time jumps " + gap + ", which looks like a mistyped date",
          "Correct it, or keep one side of the gap with data.from, data.end or data.last");
    }
    notes.tell(name, "missing readings fill " + Words.count(absent, "step") + " without a row");
    if (grid.timeline().days() == Timeline.Days.ALL && skipsWeekends()) {
      notes.warn(
          name, "it has no rows at weekends, which count as missing", "Set data.days=weekdays");
    } else if (absent > period.steps() / 10) {
      notes.warn(
          name,
          100 * absent / period.steps() + "% of the steps have no row; the longest gap is " + gap,
          "Check the export, keep a period with data.from, data.end or data.last, or set a longer data.interval");
    }
  }

  private int before(long step) {
    return (int) Arrays.stream(ranks).filter(rank -> grid.step(rank) < step).count();
  }

  private boolean skipsWeekends() {
    LocalDateTime saturday = time(0).with(TemporalAdjusters.next(DayOfWeek.SATURDAY));
    return time(ranks.length - 1).isAfter(saturday)
        && grid.timeline().interval().toDays() <= 1
        && Arrays.stream(ranks).mapToObj(times::time).allMatch(Timeline.Days.WEEKDAYS::include);
  }

  private long step(int i) {
    return grid.step(ranks[i]);
  }

  private LocalDateTime time(int i) {
    return times.time(ranks[i]);
  }
}
