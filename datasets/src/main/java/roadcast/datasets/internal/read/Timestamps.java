package roadcast.datasets.internal.read;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.DataSettings;
import roadcast.datasets.internal.Span;
import roadcast.datasets.internal.Words;

/** The times of a table's rows, and the regular grid that they lie on. */
final class Timestamps {
  private static final Pattern ZONED =
      Pattern.compile(
          ".*\\d:\\d\\d(:\\d\\d([.,]\\d+)?)? ?([A-Z]{1,3}[CTZ]|[Zz]|[+-]\\d\\d(:?\\d\\d)?)");

  /** A gap this long, with only a few rows beyond it, is taken for a mistyped year. */
  private static final Duration ABOUT_A_YEAR = Duration.ofDays(360);

  private static final int FEW_ROWS = 3;

  /** Gaps may make the steps so many times the rows, beyond an allowance for short files. */
  private static final int MOST_STEPS_PER_ROW = 20;

  private static final int SPARE_STEPS = 10_000;

  private final String file;
  private final int column;
  private final List<Stamp> stamps = new ArrayList<>();

  private record Stamp(LocalDateTime time, long line) {}

  Timestamps(String file, int column) {
    this.file = file;
    this.column = column;
  }

  void add(Row row) {
    String cell = row.cell(column);
    LocalDateTime time = Times.parse(cell).orElseThrow(() -> unreadable(row));
    if (!time.withNano(0).equals(time)) {
      throw row.error(
          column, Words.quote(cell) + " is between seconds", "Round the times to their interval");
    }
    if (!stamps.isEmpty()) {
      Stamp last = stamps.get(stamps.size() - 1);
      if (!time.isAfter(last.time())) {
        throw row.error(
            column,
            time + " does not come after " + last.time() + " on line " + last.line(),
            "Give one row per time, oldest first, with a column per node; where the clocks go back, keep one of the two hours");
      }
    }
    stamps.add(new Stamp(time, row.line()));
  }

  /** The grid from the first row on, at the commonest time between rows. */
  Timeline timeline(DataSettings settings) {
    Timeline.Days days = Calendars.days(settings);
    for (int row = 0; row < stamps.size(); row++) {
      if (!days.include(time(row))) {
        throw error(
            row,
            time(row) + " is at a weekend, but data.days is weekdays",
            "Remove the weekends' rows, or set data.days=all");
      }
    }
    Timeline timeline = Timeline.of(time(0), interval(settings.interval()), days);
    Calendars.checkAgreement(timeline, settings, file);
    return timeline;
  }

  /** Each row's step. */
  long[] steps(Timeline timeline) {
    long[] steps = new long[stamps.size()];
    for (int row = 0; row < steps.length; row++) {
      OptionalLong step = timeline.step(time(row));
      if (step.isEmpty()) {
        throw error(
            row,
            time(row) + " is off the grid of the other rows, " + timeline,
            "Round the times to one interval, or set data.interval to the shortest time between rows");
      }
      steps[row] = step.getAsLong();
    }
    return steps;
  }

  /** Reports the steps without a row, and refuses gaps that a mistyped date would explain. */
  void checkGaps(Timeline timeline, long[] steps, Period period, Notes notes) {
    int first = (int) Arrays.stream(steps).filter(step -> step < period.from()).count();
    int end = (int) Arrays.stream(steps).filter(step -> step < period.to()).count();
    if (first == end) {
      throw new BadInputException(
          file, "it has no row in the period that data.end and data.last keep", "Change them");
    }
    long absent = period.steps() - (end - first);
    if (absent == 0) {
      return;
    }
    // The gaps that reach into the period count too.
    int after =
        IntStream.range(Math.max(1, first), Math.min(steps.length, end + 1))
            .boxed()
            .max(Comparator.comparingLong(row -> steps[row] - steps[row - 1]))
            .orElseThrow();
    String gap =
        "from "
            + time(after - 1)
            + " on line "
            + stamps.get(after - 1).line()
            + " to "
            + time(after);
    boolean stray = Math.min(after, steps.length - after) <= FEW_ROWS;
    if ((stray && sincePrevious(after).compareTo(ABOUT_A_YEAR) >= 0)
        || absent
            > Math.min(
                Integer.MAX_VALUE / 8, SPARE_STEPS + (long) MOST_STEPS_PER_ROW * (end - first))) {
      throw error(
          after,
          "time jumps " + gap + ", which looks like a mistyped date",
          "Correct it, or keep one side of the gap with data.end or data.last");
    }
    notes.tell(file, "missing readings fill " + Words.count(absent, "step") + " without a row");
    if (timeline.days() == Timeline.Days.ALL && skipsWeekends()) {
      notes.warn(
          file, "it has no rows at weekends, which count as missing", "Set data.days=weekdays");
    } else if (absent > period.steps() / 10) {
      notes.warn(
          file,
          100 * absent / period.steps() + "% of the steps have no row; the longest gap is " + gap,
          "Check the export, or keep a part with data.end or data.last");
    }
  }

  /**
   * The setting may choose the shortest time between rows, where gaps make a longer one commoner.
   */
  private Duration interval(@Nullable Span stated) {
    TreeMap<Duration, Integer> counts = new TreeMap<>();
    for (int row = 1; row < stamps.size(); row++) {
      counts.merge(sincePrevious(row), 1, Integer::sum);
    }
    if (stated != null && (counts.isEmpty() || counts.firstKey().equals(stated.duration()))) {
      return stated.duration();
    }
    if (counts.isEmpty()) {
      throw error(0, "one row does not tell the interval", "Set data.interval");
    }
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private boolean skipsWeekends() {
    LocalDateTime saturday = time(0).with(TemporalAdjusters.next(DayOfWeek.SATURDAY));
    return time(stamps.size() - 1).isAfter(saturday)
        && stamps.stream().map(Stamp::time).allMatch(Timeline.Days.WEEKDAYS::include);
  }

  private Duration sincePrevious(int row) {
    return Duration.between(time(row - 1), time(row));
  }

  private LocalDateTime time(int row) {
    return stamps.get(row).time();
  }

  private BadInputException unreadable(Row row) {
    String cell = row.cell(column);
    return ZONED.matcher(cell).matches()
        ? row.error(
            column,
            Words.quote(cell) + " has a time zone, which is not read",
            "Give local times without one, as 2024-01-31T08:05")
        : row.error(
            column,
            Words.quote(cell) + " is not an ISO date and time",
            "Write it as 2024-01-31T08:05");
  }

  private BadInputException error(int row, String problem, String remedy) {
    return new Row(file, stamps.get(row).line(), List.of()).error(column, problem, remedy);
  }
}
