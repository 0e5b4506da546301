package roadcast.datasets.internal.read.table;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.time.TimestampParser;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** The column that holds a table's dates or timestamps, or its year, month and day. */
record DateColumns(List<Integer> columns, Form form) {
  private static final Pattern YEAR =
      Pattern.compile("(year|yr)(record|ofdata)?|y|yy|yyyy|jahr|anne?e|an?o|anno|jaar");
  private static final Pattern MONTH =
      Pattern.compile("month(record|ofdata|ofyear)?|m|mm|mo|mon|monat|mois|me?s|mese|maand");
  private static final Pattern DAY =
      Pattern.compile("day(record|ofdata|ofmonth)?|d|dd|dy|tag|jour|di?a|giorno|dag");

  private static final Pattern YEARS = Pattern.compile("(19|20)?\\d\\d(\\.0)?");

  /** A date in digits alone, of which a spreadsheet drops a first 0. */
  private static final Pattern PACKED = Pattern.compile("\\d{5,6}|\\d{3,4}(19|20)\\d\\d");

  private static final Pattern PERIOD =
      Pattern.compile("(.+[ T](\\d\\d?):(\\d\\d)) ?[-–] ?(\\d\\d?):(\\d\\d)");

  private static final int LAST_CLOCK = 240_000;

  /** How a date is written. */
  enum Form {
    /** As {@link TimestampParser} reads it. */
    WHOLE,
    /** With a period, as in 2024-01-31 08:00-09:00, which one cell cannot tell from a zone. */
    PERIOD,
    PARTS,
    YYMMDD,
    /** In six or eight digits, which end in the year. */
    YEAR_LAST
  }

  /** The columns that a setting names. */
  static DateColumns stated(ReadingsTable table, String key, String names, DataSettings settings) {
    List<Integer> columns = table.requireAll(key, names);
    Require.that(
        columns.size() == 1 || columns.size() == 3,
        key,
        "it names " + Words.count(columns.size(), "column"),
        "Name one, or three as in year+month+day");
    return columns.size() == 3
        ? new DateColumns(columns, Form.PARTS)
        : of(table, columns.get(0), settings);
  }

  /** Finds them; {@code key} is the setting that would name them. */
  static DateColumns find(ReadingsTable table, String key, DataSettings settings) {
    List<Integer> dated =
        table.where(
            column ->
                table.mostly(column, TimestampParser::isDateLike)
                    || (ColumnNames.isTime(table.name(column))
                        && table.mostly(column, TimestampParser::isNumeric))
                    || (table.isCalled(column, ColumnNames.DATE)
                        && table.mostly(column, DateColumns::isPacked)));
    List<Integer> parts = parts(table.top(), table.sample());
    // 43200 is a spreadsheet's day in 2018, but beside a date it is noon.
    List<Integer> sure = dated.stream().filter(column -> !mayBeClock(table, column)).toList();
    if (sure.isEmpty() && !parts.isEmpty()) {
      return new DateColumns(parts, Form.PARTS);
    }
    dated = sure.isEmpty() ? dated : sure;
    if (dated.isEmpty()) {
      dated = table.where(column -> table.mostly(column, TimestampParser::isLargeNumber));
    }
    if (dated.isEmpty()) {
      dated = table.where(column -> table.mostly(column, DateColumns::isCompact));
    }
    if (dated.isEmpty()) {
      throw table.top().error("no column holds mostly dates", "Set " + key);
    }
    return of(table, choose(table, dated, key), settings);
  }

  static boolean mayBeClock(ReadingsTable table, int column) {
    return !table.isCalled(column, ColumnNames.DATE)
        && table.cells(column).stream()
            .allMatch(cell -> Cells.isDigits(cell) && Cells.value(cell) <= LAST_CLOCK);
  }

  /** The only one, or the only one with a usual name or a start's. Without a header, the first. */
  static int choose(ReadingsTable table, List<Integer> columns, String key) {
    List<Integer> best = columns;
    for (Pattern names : List.of(ColumnNames.DATE, ColumnNames.TIME)) {
      List<Integer> called =
          columns.stream().filter(column -> table.isCalled(column, names)).toList();
      best = called.isEmpty() ? best : called;
    }
    if (!table.isNamed() || best.stream().map(table::cells).distinct().count() == 1) {
      return best.get(0);
    }
    List<Integer> starts =
        best.stream().filter(column -> table.isWorded(column, ColumnNames.START)).toList();
    if (starts.size() != 1 || best.size() != 2) {
      throw table.choice(best, "the times", key);
    }
    return starts.get(0);
  }

  /** Six digits are read in the order that keeps the first rows' dates closest together. */
  private static DateColumns of(ReadingsTable table, int column, DataSettings settings) {
    if (holdsPeriods(table.cells(column))) {
      return new DateColumns(List.of(column), Form.PERIOD);
    }
    if (table.mostly(column, TimestampParser::isNumeric)
        || !table.mostly(column, DateColumns::isPacked)) {
      return new DateColumns(List.of(column), Form.WHOLE);
    }
    List<String> cells = table.cells(column).stream().filter(DateColumns::isPacked).toList();
    double yearFirst = span(cells, Form.YYMMDD, TimestampParser.Parsed::dayFirst);
    double yearLast =
        Math.min(
            span(cells, Form.YEAR_LAST, TimestampParser.Parsed::dayFirst),
            span(cells, Form.YEAR_LAST, TimestampParser.Parsed::monthFirst));
    boolean last = settings.dates() == null ? 2 * yearLast < yearFirst : yearLast <= yearFirst;
    return new DateColumns(List.of(column), last ? Form.YEAR_LAST : Form.YYMMDD);
  }

  /** A zone's offset stays as the time moves on, and a period's end moves with it. */
  private static boolean holdsPeriods(List<String> cells) {
    List<Matcher> periods = cells.stream().map(PERIOD::matcher).filter(Matcher::matches).toList();
    ToIntFunction<Matcher> minutes =
        period ->
            Math.floorMod(
                60 * (Integer.parseInt(period.group(4)) - Integer.parseInt(period.group(2)))
                    + Integer.parseInt(period.group(5))
                    - Integer.parseInt(period.group(3)),
                24 * 60);
    return periods.size() == cells.size()
        && periods.stream().mapToInt(minutes).distinct().count() == 1
        && periods.stream().map(period -> period.group(4) + period.group(5)).distinct().count() > 1;
  }

  /** The days from the first date to the last; infinite if any does not exist. */
  private static double span(
      List<String> cells, Form form, Function<TimestampParser.Parsed, @Nullable LocalDate> date) {
    LongSummaryStatistics days =
        cells.stream()
            .flatMap(cell -> TimestampParser.parse(text(cell, form)).map(date).stream())
            .mapToLong(LocalDate::toEpochDay)
            .summaryStatistics();
    return days.getCount() < cells.size()
        ? Double.POSITIVE_INFINITY
        : (double) (days.getMax() - days.getMin());
  }

  /** Whether it is a date such as 240131 or 01312024. */
  static boolean isPacked(String cell) {
    return PACKED.matcher(cell).matches()
        && Stream.of(Form.YYMMDD, Form.YEAR_LAST)
            .anyMatch(form -> TimestampParser.parse(text(cell, form)).isPresent());
  }

  /** Whether it is a date such as 20240131, which needs no name, as no reading is as large. */
  static boolean isCompact(String cell) {
    return cell.length() == 8 && Cells.isDigits(cell) && TimestampParser.isNumeric(cell);
  }

  static boolean isYear(String cell) {
    return YEARS.matcher(cell).matches();
  }

  /** The columns of the year, month and day, if a header names them and most rows bear it out. */
  static List<Integer> parts(Row header, List<Row> rows) {
    List<Integer> columns = new ArrayList<>();
    for (Pattern names : List.of(YEAR, MONTH, DAY)) {
      OptionalInt found = header.columnsNamed(names.asMatchPredicate()).findFirst();
      if (found.isEmpty()) {
        return List.of();
      }
      columns.add(found.getAsInt());
    }
    DateColumns parts = new DateColumns(columns, Form.PARTS);
    // Sensors may be named y, m and d.
    int digits = header.cell(columns.get(0)).length() == 1 ? 4 : 2;
    long dates =
        rows.stream()
            .filter(row -> row.cell(columns.get(0)).length() >= digits)
            .filter(row -> TimestampParser.parse(parts.text(row)).isPresent())
            .count();
    return dates > 0 && 2 * dates >= rows.size() ? columns : List.of();
  }

  /** A row's date or timestamp, as {@link TimestampParser} reads it. */
  String text(Row row) {
    if (form != Form.PARTS) {
      return text(row.cell(columns.get(0)), form);
    }
    // A column that pandas has made floats of writes 2024.0.
    List<String> parts =
        columns.stream().map(column -> row.cell(column).replaceFirst("\\.0$", "")).toList();
    String year = parts.get(0);
    String month = parts.get(1);
    String day = parts.get(2);
    return Cells.isText(month)
        ? day + " " + month + " " + year
        : withCentury(year) + "-" + month + "-" + day;
  }

  private static String text(String cell, Form form) {
    if (form == Form.PERIOD) {
      return PERIOD.matcher(cell).replaceFirst("$1");
    }
    if (form == Form.WHOLE || !PACKED.matcher(cell).matches()) {
      return cell;
    }
    String digits = StringUtils.leftPad(cell, cell.length() > 6 ? 8 : 6, '0');
    String first = digits.substring(0, 2);
    return String.join(
        "/",
        form == Form.YYMMDD ? withCentury(first) : first,
        digits.substring(2, 4),
        digits.substring(4));
  }

  private static String withCentury(String year) {
    return year.length() == 2 ? (year.compareTo("70") < 0 ? "20" : "19") + year : year;
  }
}
