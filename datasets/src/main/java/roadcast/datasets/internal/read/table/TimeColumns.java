package roadcast.datasets.internal.read.table;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.NumberParser;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.time.ClockText;
import roadcast.datasets.internal.read.time.ClockUnit;
import roadcast.datasets.internal.read.time.TimeConventions;
import roadcast.datasets.internal.read.time.TimeConventions.Clock;
import roadcast.datasets.internal.read.time.TimestampParser;
import roadcast.datasets.internal.read.time.Timestamps;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * The columns that time a table's rows.
 *
 * @param clocks none beside a whole timestamp; or the time of day, or the hour, the minute and any
 *     second
 */
record TimeColumns(DateColumns date, List<Integer> clocks, TimeConventions conventions) {
  private static final String TIME_KEY = "data.columns.time";
  private static final String DATE_KEY = "data.columns.date";

  private static final Pattern MIDNIGHT =
      Pattern.compile("(?i)[T ](0?0:00(:00(\\.0+)?)?|12:00(:00)? ?AM)$");
  private static final Pattern PADDED = Pattern.compile("\\d{4}|\\d{6}");

  private static final Pattern SURE_HOUR = Pattern.compile("hour|hr|hourofday");

  /** Also the names of a sensor, and of a standard deviation. */
  private static final Pattern SHORT_HOUR = Pattern.compile("h|he|std");

  private static final Pattern SECOND = Pattern.compile("second|sec|ss");
  private static final Pattern SIXTIETHS = Pattern.compile("[0-5]?\\d(\\.0)?");

  /** A day's row may say when its peak was. */
  private static final Pattern PEAK = ColumnNames.anyWord("peak|max");

  static TimeColumns of(ReadingsTable table, DataSettings settings) {
    String timeName = settings.columns().time();
    String dateName = settings.columns().date();
    List<Integer> stated = timeName == null ? List.of() : table.requireAll(TIME_KEY, timeName);
    if (timeName != null && dateName == null && !isClock(table, stated)) {
      return of(table, DateColumns.stated(table, TIME_KEY, timeName, settings), List.of(), true);
    }
    DateColumns date =
        dateName == null
            ? DateColumns.find(table, timeName == null ? TIME_KEY : DATE_KEY, settings)
            : DateColumns.stated(table, DATE_KEY, dateName, settings);
    Require.that(
        stated.size() <= 2,
        TIME_KEY,
        "it names " + Words.count(stated.size(), "column"),
        "Name one, or two as in hour+minute");
    return timeName == null && hasOnlyDays(table, date)
        ? of(table, date, clocks(table, date, settings), false)
        : of(table, date, stated, true);
  }

  private static TimeColumns of(
      ReadingsTable table, DateColumns date, List<Integer> clocks, boolean stated) {
    TimeConventions own = table.layout().times();
    Clock clock = Clock.MAY_END;
    if (clocks.isEmpty()) {
      clock = table.isWorded(date.columns().get(0), ColumnNames.END) ? clock : own.clock();
    } else if (clocks.size() == 1 && holdsPlainNumbers(table, clocks.get(0))) {
      boolean slots = table.isCalled(clocks.get(0), ColumnNames.SLOT);
      clock =
          slots && !(stated && table.isCalled(clocks.get(0), ColumnNames.TIME))
              ? Clock.NUMBERS
              : Clock.HOURS;
    }
    return new TimeColumns(date, clocks, own.with(own.periodSeconds(), clock, 0));
  }

  /** Whether these columns give only the time of day. */
  private static boolean isClock(ReadingsTable table, List<Integer> columns) {
    int first = columns.get(0);
    boolean besideDate =
        table
                .columns()
                .anyMatch(
                    other -> other != first && table.mostly(other, TimestampParser::isDateLike))
            || table
                .columns()
                .anyMatch(other -> other != first && table.isCalled(other, ColumnNames.DATE));
    return columns.size() == 2
        || (columns.size() == 1
            && (table.mostly(first, TimestampParser::isClockLike)
                || ((besideDate || table.isCalled(first, ColumnNames.HOUR))
                    && !table.isCalled(first, ColumnNames.DATE)
                    && (!table.mostly(first, TimestampParser::isNumeric)
                        || DateColumns.mayBeClock(table, first))
                    && table.mostly(first, TimeColumns::mayBeClock))));
  }

  private static boolean mayBeClock(String cell) {
    double number = Cells.value(cell.replace(',', '.'));
    return (number >= 0 && number <= 240_000)
        || (!TimestampParser.isDateLike(cell) && spelt(cell).isPresent());
  }

  /** The zeros of 0815 show it for hours and minutes. */
  private static boolean holdsPlainNumbers(ReadingsTable table, int column) {
    List<String> cells = table.cells(column);
    return table.mostly(column, NumberParser::isNumber)
        && !(cells.stream().allMatch(PADDED.asMatchPredicate())
            && cells.stream().anyMatch(cell -> cell.startsWith("0") && !cell.matches("0+"))
            && cells.stream()
                .allMatch(cell -> TimestampParser.parse("2000-01-01 " + cell).isPresent()));
  }

  /** A long table's first rows may all be at midnight, so a column of timestamps is believed. */
  private static boolean hasOnlyDays(ReadingsTable table, DateColumns date) {
    int column = date.columns().get(0);
    boolean whole =
        table.isCalled(column, ColumnNames.TIME)
            && table.mostly(column, cell -> cell.contains(":"));
    return !whole
        && table.sample().stream()
            .flatMap(row -> TimestampParser.parse(date.text(row)).stream())
            .allMatch(stamp -> stamp.second() == 0 && stamp.offset().isEmpty());
  }

  private static List<Integer> clocks(
      ReadingsTable table, DateColumns date, DataSettings settings) {
    List<String> features = LongColumns.stated(settings);
    String node = settings.columns().node();
    List<Integer> nodes = node == null ? List.of() : table.requireAll(NodeColumns.KEY, node);
    IntPredicate free =
        column ->
            !date.columns().contains(column)
                && !nodes.contains(column)
                && !table.isWorded(column, PEAK)
                && !features.contains(table.name(column));
    List<Integer> spelt =
        table.where(free.and(column -> table.mostly(column, TimestampParser::isClockLike)));
    if (!spelt.isEmpty()) {
      return List.of(DateColumns.choose(table, spelt, TIME_KEY));
    }
    // With a row a day, a column of numbers named HH or time is more likely one of readings.
    long days = table.sample().stream().map(date::text).distinct().count();
    boolean shared = days == 1 || days < table.sample().size();
    boolean parts = date.form() == DateColumns.Form.PARTS;
    IntPredicate fits = free.and(column -> table.mostly(column, TimeColumns::mayBeClock));
    List<Integer> hours =
        table.where(
            column ->
                (table.isCalled(column, SURE_HOUR)
                        || (shared && table.isCalled(column, ColumnNames.HOUR))
                        || (parts && table.keyword(column).equals("h"))
                        || (shared
                            && table.isCalled(column, SHORT_HOUR)
                            && countsHours(table, column)))
                    && fits.test(column));
    if (!hours.isEmpty()) {
      List<Integer> found = new ArrayList<>(List.of(DateColumns.choose(table, hours, TIME_KEY)));
      for (Pattern names : List.of(ColumnNames.MINUTE, SECOND)) {
        List<Integer> finer =
            table.where(
                free.and(
                    column ->
                        table.isCalled(column, names)
                            && table.mostly(column, SIXTIETHS.asMatchPredicate())));
        if (finer.isEmpty()) {
          break;
        }
        found.add(finer.get(0));
      }
      return found;
    }
    List<Integer> slots =
        table.where(
            column -> shared && table.isCalled(column, ColumnNames.SLOT) && fits.test(column));
    boolean readingsLeft =
        table
            .columns()
            .filter(free)
            .anyMatch(column -> !slots.contains(column) && !table.holdsWords(column));
    return slots.isEmpty() || !readingsLeft
        ? List.of()
        : List.of(DateColumns.choose(table, slots, TIME_KEY));
  }

  /** Whether its first cells go up by ones from the start of a day, and then start again. */
  private static boolean countsHours(ReadingsTable table, int column) {
    double[] hours = table.cells(column).stream().mapToDouble(Cells::value).toArray();
    return DoubleStream.of(hours).distinct().count() > 2
        && IntStream.range(1, hours.length)
            .allMatch(
                i ->
                    hours[i] == hours[i - 1]
                        || hours[i] == hours[i - 1] + 1
                        || (hours[i - 1] >= 23 && hours[i] == hours[i - 1] - 23));
  }

  /** Whether the first rows have a date and no time of day. */
  boolean isDaily(ReadingsTable table) {
    return clocks.isEmpty() && hasOnlyDays(table, date);
  }

  /** For rows of a whole day each, whose first reading is some seconds after midnight. */
  TimeColumns ofDays(int lead) {
    return new TimeColumns(date, List.of(), conventions.with(ClockUnit.DAY, Clock.EXACT, lead));
  }

  List<Integer> columns() {
    return Stream.concat(date.columns().stream(), clocks.stream()).toList();
  }

  int first() {
    return date.columns().get(0);
  }

  /** The column that a doubt about a row's time points to. */
  int finest() {
    return conventions.clock().isNumeric() ? clocks.get(0) : first();
  }

  boolean has(int column) {
    return date.columns().contains(column) || clocks.contains(column);
  }

  String describe(ReadingsTable table) {
    return columns().stream().map(table::label).collect(Collectors.joining(" with "))
        + (date.form() == DateColumns.Form.YYMMDD
            ? ", whose six digits start with the year (data.dates)"
            : "");
  }

  /**
   * Whether most of the first rows share their time with a different one, as a long table's may.
   */
  boolean repeat(ReadingsTable table) {
    long times = table.sample().stream().map(this::key).distinct().count();
    return 3 * times <= 2 * table.sample().stream().map(Row::cells).distinct().count();
  }

  /** Numbers a row's stamp, which is new. */
  int add(Row row, Timestamps stamps) {
    String whole = date.text(row);
    String day = MIDNIGHT.matcher(whole).replaceFirst("");
    if (clocks.isEmpty() || day.contains(":")) {
      return stamps.add(key(row), whole, 0, row, first());
    }
    if (!conventions.clock().isNumeric()) {
      return stamps.add(key(row), day + " " + clock(row), 0, row, first());
    }
    String cell = row.cell(finest());
    double number = Cells.value(cell.replace(',', '.'));
    if (!Double.isFinite(number)) {
      throw row.error(
          finest(),
          cell.isEmpty() ? "its time is missing" : Words.quote(cell) + " is no time of day",
          "Write a number, as in the other rows");
    }
    return stamps.add(key(row), day, number, row, first());
  }

  /** Equal for rows whose time is spelt alike. */
  String key(Row row) {
    String key = row.cell(first());
    for (int i = 1; i < date.columns().size(); i++) {
      key += "\n" + row.cell(date.columns().get(i));
    }
    for (int i = 0; i < clocks.size(); i++) {
      key += "\n" + row.cell(clocks.get(i));
    }
    return key;
  }

  private String clock(Row row) {
    String cell = TimestampParser.withoutDummyDate(row.cell(clocks.get(0)));
    if (clocks.size() > 1 && Cells.isNumber(cell)) {
      return clocks.stream()
          .map(column -> row.cell(column).replaceFirst("\\.0$", "").replaceFirst("^\\d$", "0$0"))
          .collect(Collectors.joining(":"));
    }
    return spelt(cell).stream().mapToObj(ClockText::spell).findAny().orElse(cell);
  }

  /** The start of 8 AM, 8h15 or 08:00-09:00, which here is not nine hours behind UTC. */
  private static OptionalInt spelt(String cell) {
    return ClockText.of(cell)
        .filter(text -> text.words().isEmpty() && Cells.isText(cell))
        .filter(text -> text.dash() || !cell.contains(":"))
        .map(text -> text.start(text.dash()))
        .orElse(OptionalInt.empty());
  }
}
