package roadcast.serving.internal.feed;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.time.LocalTimes;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * Keeps a mistyped date from pushing the history out.
 *
 * @param needed the steps that a forecast needs
 * @param future no reading can be of a later time, on the roads' clock
 * @param idle how long no reading has moved the history on
 */
public record TimeGuard(int needed, LocalDateTime future, Duration idle) {
  /** More steps than these are no slip. */
  private static final int FEW_STEPS = 3;

  private static final Duration ABOUT_A_YEAR = Duration.ofDays(300);

  /**
   * Refuses rows that name none of the nodes, lie in the future, or leap ahead of the rest. It
   * drops those of unknown nodes unchecked, lest a later run that knows them find them in the
   * journal.
   *
   * @return the series of each row that is left
   */
  public int[] admit(ReadingHistory history, FeedRows rows) {
    String first = rows.size() == 0 ? "" : rows.place(rows.seconds(0));
    int[] series = rows.keepThoseOf(history);
    long[] times =
        IntStream.range(0, rows.size()).mapToLong(rows::seconds).distinct().sorted().toArray();
    Require.that(
        times.length > 0 || first.isEmpty(),
        first,
        "none of the nodes (" + Words.some(rows.nodes()) + ") is in the run",
        "Name them as in training: " + Words.some(history.layout().nodes()));
    Timeline grid = history.grid();
    long leap = HistoryLayout.slack(grid) + idle.dividedBy(grid.interval());
    int enough = Math.max(needed, FEW_STEPS + 1);
    long edge = history.isEmpty() ? Long.MIN_VALUE : history.latest();
    for (int i = 0; i < times.length; i++) {
      LocalDateTime time = LocalTimes.at(times[i]);
      if (time.isAfter(future)) {
        throw new BadInputException(rows.place(times[i]), time + " is yet to come", "Correct it");
      }
      long step = history.stepOf(times[i]);
      if (edge > Long.MIN_VALUE
          && step - edge > leap
          && !catchesUp(grid.time(edge), time)
          && Arrays.stream(times).skip(i).map(history::stepOf).distinct().count() < enough) {
        throw new BadInputException(
            rows.place(times[i]),
            "time jumps from " + grid.time(edge) + " to " + time + ", like a mistyped date",
            "Correct it; if it is right, send " + enough + " steps from then on in one request");
      }
      edge = Math.max(edge, step);
    }
    return series;
  }

  /** A live feed may follow an export of some weeks ago. Clocks differ by up to 26 hours. */
  private boolean catchesUp(LocalDateTime from, LocalDateTime time) {
    return Duration.between(time, future).toDays() < 2 && from.plus(ABOUT_A_YEAR).isAfter(time);
  }

  /**
   * Whether the history holds only a few steps, and they lie about a year or more after the rows.
   */
  static boolean showsFalseStart(ReadingHistory history, FeedRows rows) {
    if (history.isEmpty() || history.size() > FEW_STEPS || rows.size() == 0) {
      return false;
    }
    long before = history.outline().oldest() - ABOUT_A_YEAR.toSeconds();
    return IntStream.range(0, rows.size()).allMatch(row -> rows.seconds(row) < before);
  }
}
