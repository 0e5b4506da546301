package roadcast.datasets.internal.covariates;

import static roadcast.datasets.internal.covariates.CovariateRows.DAY;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.CovariateSettings.Options;
import roadcast.datasets.internal.settings.CovariateSettings.Rows;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.support.Words;

/**
 * When a table's rows hold. It is settled from the training part, so that no later row changes how
 * an earlier one is read.
 *
 * @param duration the seconds for which a row without an end holds, unless another follows sooner
 * @param delay the seconds after which a row without an end is known
 */
public record RowTiming(Rows rows, long duration, long delay) {
  private static final long HOUR = 3_600;

  /** The gaps between each node's distinct times, sorted. */
  private static long[] gaps(CovariateRows table, Collection<int[]> byNode) {
    long[] starts = table.starts();
    return byNode.stream()
        .flatMapToLong(
            own ->
                IntStream.range(1, own.length).mapToLong(i -> starts[own[i]] - starts[own[i - 1]]))
        .filter(gap -> gap > 0)
        .sorted()
        .toArray();
  }

  /** From the rows that bear on the training part, and says what it made of them. */
  static RowTiming of(
      CovariateRows table,
      int[] used,
      Side side,
      Options options,
      Readings training,
      ReadNotes notes) {
    Collection<int[]> byNode = table.byNode(IntStream.of(used)).values();
    long[] gaps = gaps(table, byNode);
    long interval = training.timeline().interval().toSeconds();
    boolean daily = IntStream.of(used).allMatch(row -> table.starts()[row] % DAY == 0);
    long spacing = gaps.length > 0 ? gaps[(gaps.length - 1) / 2] : daily ? DAY : interval;
    boolean steady =
        gaps.length > 1
            && 2
                    * LongStream.of(gaps)
                        .filter(gap -> 10 * Math.abs(gap - spacing) <= spacing)
                        .count()
                >= gaps.length;
    long covered =
        LongStream.of(gaps).map(gap -> Math.min(gap, spacing)).sum() + spacing * byNode.size();
    boolean dense = 2 * covered >= byNode.size() * interval * training.steps();
    Guess guess = guess(table, used, spacing <= DAY && steady, spacing <= DAY && dense);
    Rows rows = options.rows() == null ? guess.rows() : options.rows();
    boolean past = side == Side.PAST;
    RowTiming found =
        switch (rows) {
          // A report that comes late, or one that is left out, is bridged.
          case SERIES ->
              new RowTiming(
                  rows,
                  past ? 2 * spacing : spacing,
                  past && (daily || spacing >= DAY || table.periods()) ? spacing : 0);
          case EVENTS ->
              new RowTiming(rows, daily ? DAY : runs(gaps, interval), past && daily ? DAY : 0);
          case CHANGES -> new RowTiming(rows, CovariateRows.FOREVER, past && daily ? DAY : 0);
        };
    RowTiming timing = found.under(table, side, options);
    String reading = "its rows are read as " + timing.describe(table, spacing);
    if (guess.sure() || options.rows() != null) {
      notes.tell(table.place(), reading);
    } else {
      notes.warn(
          table.place(),
          reading,
          "Set "
              + side.options()
              + ".rows to series, events or changes to confirm or correct that, and "
              + side.options()
              + ".duration to how long a row holds");
    }
    if (past) {
      notes.tell(table.place(), timing.describeDelay(table) + " (" + side.options() + ".delay)");
    }
    return timing;
  }

  private record Guess(Rows rows, boolean sure) {}

  /** A list of events has no row that says that nothing happens, and seldom any measurement. */
  private static Guess guess(CovariateRows table, int[] used, boolean steady, boolean dense) {
    List<CovariateColumn> columns = table.columns();
    boolean varied =
        columns.stream()
            .anyMatch(
                column ->
                    IntStream.of(used)
                            .mapToObj(row -> column.cell(row).label())
                            .distinct()
                            .limit(2)
                            .count()
                        > 1);
    boolean quiet =
        !columns.isEmpty()
            && IntStream.of(used)
                .anyMatch(row -> columns.stream().allMatch(column -> column.cell(row).isQuiet()));
    boolean measured =
        columns.stream()
            .flatMapToDouble(
                column -> Arrays.stream(used).mapToDouble(row -> column.cell(row).number()))
            .anyMatch(
                number -> Double.isFinite(number) && (number < 0 || number != Math.rint(number)));
    if (table.hasEnds()) {
      long lengths =
          IntStream.of(used)
              .mapToLong(row -> table.ends()[row] - table.starts()[row])
              .distinct()
              .count();
      boolean series = steady && dense && (quiet || measured) && 10 * lengths <= used.length;
      return new Guess(series ? Rows.SERIES : Rows.EVENTS, true);
    }
    if (!varied && !quiet && !(steady && dense && measured)) {
      return new Guess(Rows.EVENTS, true);
    }
    if ((dense && (steady || measured)) || (steady && (quiet || measured))) {
      return new Guess(Rows.SERIES, dense || quiet);
    }
    return new Guess(quiet || measured ? Rows.CHANGES : Rows.EVENTS, false);
  }

  /** An event may have a row for each hour of it, or for each quarter. */
  private static long runs(long[] gaps, long interval) {
    boolean inRuns =
        gaps.length > 0
            && gaps[0] <= HOUR
            && 3 * LongStream.of(gaps).filter(gap -> gap == gaps[0]).count() >= gaps.length;
    return inRuns ? gaps[0] : interval;
  }

  /** This timing for a table and its options, which may be other ones than in training. */
  RowTiming under(CovariateRows table, Side side, Options options) {
    Rows kind = options.rows() == null ? rows : options.rows();
    long holds =
        kind == Rows.CHANGES
            ? CovariateRows.FOREVER
            : table.days() ? Math.max(DAY, duration) : duration;
    long late =
        table.hasEnds() && kind != Rows.EVENTS ? 0 : table.days() ? Math.max(DAY, delay) : delay;
    return new RowTiming(
        kind,
        options.duration() == null ? holds : options.duration().duration().toSeconds(),
        side == Side.KNOWN
            ? 0
            : options.delay() == null ? late : options.delay().duration().toSeconds());
  }

  private String describe(CovariateRows table, long spacing) {
    String length = span(duration);
    return switch (rows) {
      case SERIES ->
          "a series with a row every "
              + span(spacing)
              + ", of which each holds for up to "
              + length;
      case EVENTS ->
          "events that each last "
              + (table.hasEnds() ? "until their end" : length)
              + ", with nothing between them";
      case CHANGES ->
          "changes, of which each holds until the next"
              + (duration < CovariateRows.FOREVER ? ", or for " + length : "");
    };
  }

  private String describeDelay(CovariateRows table) {
    String time = table.hasEnds() && rows != Rows.EVENTS ? "its end" : "its time";
    return "a row counts as known " + (delay == 0 ? "from " : span(delay) + " after ") + time;
  }

  private static String span(long seconds) {
    return Words.duration(Duration.ofSeconds(seconds));
  }
}
