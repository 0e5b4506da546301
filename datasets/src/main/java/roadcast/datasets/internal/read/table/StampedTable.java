package roadcast.datasets.internal.read.table;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.NumberParser;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.rows.RowStream;
import roadcast.datasets.internal.read.rows.RowTally;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.TimeConventions;
import roadcast.datasets.internal.read.time.TimestampParser;
import roadcast.datasets.internal.read.time.Timestamps;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;

/**
 * A table of anything but readings, whose rows each have a time and perhaps an end. Its header and
 * its times are found as those of readings are.
 */
public final class StampedTable {
  /** The stamp of an end that is not given. */
  public static final int OPEN = -1;

  private static final Pattern END =
      Pattern.compile("(end|ende|until|bis|finish)(date|time|datum|zeit)*");
  private static final Pattern BEGIN =
      Pattern.compile("(start|begin|beginn|anfang)(date|time|datum|zeit)*");

  /**
   * A date with no time of day, in words, with separators, or as a number of up to eight digits.
   */
  private static final Pattern BARE_DATE =
      Pattern.compile("(?!.*\\d[Tt_]\\d|\\d{8}.|\\d+[.,]\\d+$)[^:]*");

  private static final Pattern CLOCK_PERIOD = Pattern.compile("\\d[^-–]*[-–] ?\\d.*");

  private final ReadingsTable table;
  private final DataSettings settings;
  private final Timestamps stamps;
  private final TimeColumns start;
  private final @Nullable TimeColumns end;
  private final TimedRows rows;

  /** {@code endName} is the column that a setting gives for the rows' ends. */
  public StampedTable(
      RowStream source,
      DataSettings settings,
      @Nullable String endName,
      Timestamps stamps,
      RowTally tally,
      ReadNotes notes)
      throws IOException {
    this.settings = settings;
    this.stamps = stamps;
    Require.that(
        TableHead.isTimed(source, settings),
        source.file(),
        "none of its columns holds dates or times",
        "Give each row its time, as in 2024-01-31T08:00");
    table = new ReadingsTable(source, settings, notes);
    List<Integer> ends =
        endName == null
            ? table.where(this::holdsEnds)
            : table.requireAll("data.columns.end", endName);
    List<Integer> dates = table.where(column -> !ends.contains(column) && holdsDates(column));
    if (ends.isEmpty() || dates.isEmpty()) {
      Require.that(
          endName == null, "data.columns.end", "no other column holds the starts", "Leave it out");
      // A lone column shows no header, whose name would tell what its numbers are.
      start = table.top().width() == 1 ? exact(0, List.of()) : TimeColumns.of(table, settings);
      end = null;
    } else {
      start = starts(dates, ends);
      end = ends(ends);
    }
    stamps.start(table.top(), start.finest(), start.conventions());
    rows = new TimedRows(table, start, Map.of(), tally);
    notes.tell(
        table.file(),
        "the times are in "
            + start.describe(table)
            + (end == null ? "" : ", and their ends in " + end.describe(table)));
  }

  /** Whether a table has no row below its header, as a list of events may have. */
  public static boolean isBare(RowStream source, DataSettings settings) throws IOException {
    return source.sample().stream().filter(row -> !row.isEmpty()).count() <= 1
        && !TableHead.isTimed(source, settings);
  }

  private boolean holdsEnds(int column) {
    return (table.isWorded(column, ColumnNames.END) || table.isCalled(column, END))
        && (table.cells(column).isEmpty() || holdsDates(column) || holdsClocks(column));
  }

  private boolean holdsDates(int column) {
    boolean timely =
        ColumnNames.isTime(table.name(column))
            || Stream.of(ColumnNames.START, ColumnNames.END)
                .anyMatch(words -> table.isWorded(column, words));
    return table.mostly(column, TimestampParser::isDateLike)
        || (timely && table.mostly(column, TimestampParser::isNumeric));
  }

  private boolean holdsClocks(int column) {
    return table.mostly(column, TimestampParser::isClockLike);
  }

  private TimeColumns starts(List<Integer> dates, List<Integer> ends) {
    if (!settings.columns().equals(DataSettings.Columns.NONE)) {
      return TimeColumns.of(table, settings);
    }
    List<Integer> clocks = table.where(column -> !ends.contains(column) && holdsClocks(column));
    return exact(beginning(dates), clocks.isEmpty() ? List.of() : List.of(beginning(clocks)));
  }

  private int beginning(List<Integer> columns) {
    return first(
            columns,
            column -> table.isWorded(column, ColumnNames.START) || table.isCalled(column, BEGIN))
        .orElseGet(() -> DateColumns.choose(table, columns, "data.columns.time"));
  }

  /** A time of day alone is one of the start's day. */
  private TimeColumns ends(List<Integer> columns) {
    List<Integer> clocks = columns.stream().filter(this::holdsClocks).toList();
    List<Integer> dates = columns.stream().filter(this::holdsDates).toList();
    if (clocks.size() > 1 || dates.size() > 1) {
      throw table.choice(columns, "the ends", "data.columns.end");
    }
    return exact(
        dates.isEmpty() ? clocks.isEmpty() ? columns.get(0) : start.first() : dates.get(0), clocks);
  }

  private static TimeColumns exact(int date, List<Integer> clocks) {
    return new TimeColumns(
        new DateColumns(List.of(date), DateColumns.Form.WHOLE), clocks, TimeConventions.NONE);
  }

  private static Optional<Integer> first(List<Integer> columns, IntPredicate test) {
    return columns.stream().filter(test::test).findFirst();
  }

  /** The header; without one, a row of empty names. */
  public Row top() {
    return table.top();
  }

  /** The columns that do not time the rows. */
  public List<Integer> others() {
    return table.where(column -> !start.has(column) && (end == null || !end.has(column)));
  }

  /** A column's first cells that are not missing. */
  public List<String> sample(int column) {
    return table.cells(column);
  }

  /** Whether a column only numbers the rows, or holds further dates or times of day. */
  public boolean isBookkeeping(int column) {
    return table.isIndex(column)
        || table.isWorded(column, ColumnNames.ID_WORD)
        || table.mostly(column, TimestampParser::isDateLike)
        || holdsClocks(column);
  }

  /** Whether a column has a name that is usual for that of the nodes. */
  public boolean isCalledNode(int column) {
    return ColumnNames.NODE.stream().anyMatch(names -> table.isCalled(column, names));
  }

  /** Whether its name could at least be that of the nodes. */
  public boolean mayBeCalledNode(int column) {
    return table.isWorded(column, ColumnNames.PLACE_WORD)
        || table.isWorded(column, ColumnNames.ID_WORD)
        || table.isCalled(column, ColumnNames.PERHAPS_NODE);
  }

  public Optional<Integer> find(String name) {
    return table.find(name);
  }

  /** The column that a setting names, or the several that it joins with +. */
  public List<Integer> require(String key, String names) {
    return table.requireAll(key, names);
  }

  public NumberParser numberParser(List<Integer> columns) {
    return table.numberParser(columns, settings);
  }

  public boolean hasEnds() {
    return end != null;
  }

  /** Whether each time says that it begins a period, as 08:00-09:00 and "interval_start" do. */
  public boolean beginsPeriods() {
    return start.date().form() == DateColumns.Form.PERIOD
        || table.isWorded(start.first(), ColumnNames.START)
        || table.mostly(start.first(), cell -> cell.startsWith("[") || cell.startsWith("("))
        || start.clocks().stream()
            .anyMatch(column -> table.mostly(column, CLOCK_PERIOD.asMatchPredicate()));
  }

  /** The next row, or null at the end. */
  public @Nullable Row next() throws IOException {
    return rows.next(stamps);
  }

  /** The number of the last row's stamp. */
  public int stamp() {
    return rows.stamp();
  }

  /** The number of the stamp of a row's end, or {@link #OPEN}. */
  public int endStamp(Row row) {
    if (end == null || isBlank(row, end.first())) {
      return OPEN;
    }
    TimeColumns own =
        end.clocks().stream().anyMatch(column -> isBlank(row, column))
            ? exact(end.first(), List.of())
            : end;
    int known = stamps.known(own.key(row));
    return known >= 0 ? known : own.add(row, stamps);
  }

  private static boolean isBlank(Row row, int column) {
    return Double.isNaN(Cells.value(row.cell(column))) || row.cell(column).equalsIgnoreCase("NaT");
  }

  /** Whether a row's time is a date alone. */
  public boolean startsOnADay(Row row) {
    return isDay(start, row);
  }

  /** Whether its end is. */
  public boolean endsOnADay(Row row) {
    return end != null && isDay(end, row);
  }

  /** Whether an end is only a time of day, which may then lie on the day after the start. */
  public boolean endsByTheClock() {
    return end != null && end.first() == start.first();
  }

  private static boolean isDay(TimeColumns time, Row row) {
    return time.clocks().stream().allMatch(column -> isBlank(row, column))
        && BARE_DATE.matcher(row.cell(time.first())).matches();
  }
}
