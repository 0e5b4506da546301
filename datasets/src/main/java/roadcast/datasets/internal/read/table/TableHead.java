package roadcast.datasets.internal.read.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.Records;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.NumberParser;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.rows.RowStream;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.TimestampParser;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Words;

/**
 * The top of a table of readings. Timestamps show where the readings start, and so which row is the
 * header.
 *
 * @param above the titles and notes before the header
 * @param body the first rows after it
 */
public record TableHead(List<Row> above, @Nullable Row header, List<Row> body, boolean timed) {
  private static final int COMPARED_ROWS = 50;
  private static final int HEADER_ROWS = 3;
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)|-|[(\\[].*[)\\]]|km/?h|kph|mph|m/s|veh(icles)?(/.*)?|%|s|sec(onds)?|min(utes)?");

  /** How pandas and spreadsheets write a time that they have lost. */
  private static final Pattern LOST = Pattern.compile("(?i)nat|#+|#[a-z/0]+[!?]?");

  /** Nodes' ids are mostly such numbers, and readings seldom. */
  private static final Pattern ID = Pattern.compile("\\d{4,}");

  /** A column of timestamps, and the first of the sample's rows that is a row of readings. */
  private record Anchor(int column, int first, long rows, boolean besideNumbers) {}

  /** Finds the header, and leaves the rows at the first one after it. */
  static TableHead read(RowStream rows, DataSettings settings, ReadNotes notes) throws IOException {
    rows.refuseEmpty();
    List<Row> sample = rows.sample();
    Optional<Anchor> anchor = anchor(sample, settings);
    int top;
    boolean named;
    if (rows.records().kind() == Records.Kind.COLUMNS) {
      top = 0;
      named = true;
    } else if (anchor.isPresent()) {
      int header = header(sample, anchor.get());
      named = header >= 0;
      top = named ? header : anchor.get().first();
      checkStated(settings.header(), named, sample.get(top));
    } else {
      top = rows.titles();
      Boolean stated = settings.header();
      named =
          stated != null
              ? stated
              : isHeader(sample.subList(top, sample.size()), rows, settings, notes);
    }
    int start = named ? top + 1 : top;
    if (start == sample.size()) {
      throw new BadInputException(
          rows.file(), "it has a header, but no readings", "Give a file with rows of data");
    }
    rows.skip(start);
    return new TableHead(
        sample.subList(0, top),
        named ? uncommented(sample.get(top)) : null,
        sample.subList(start, sample.size()),
        anchor.isPresent());
  }

  static boolean isTimed(RowStream rows, DataSettings settings) throws IOException {
    return anchor(rows.sample(), settings).isPresent();
  }

  /** Whether it has numbers beside its timestamps, as a report's description has not. */
  static boolean hasReadings(RowStream rows, DataSettings settings) throws IOException {
    return anchor(rows.sample(), settings).filter(Anchor::besideNumbers).isPresent();
  }

  /** Whether a row below the header only gives units, or the name of pandas' index. */
  static boolean isUnits(Row row, int timeColumn) {
    return !TimestampParser.isDateLike(row.cell(timeColumn))
        && !NumberParser.isNumber(row.cell(timeColumn))
        && IntStream.range(0, row.width())
            .allMatch(column -> column == timeColumn || UNIT.matcher(row.cell(column)).matches());
  }

  private static boolean isHeader(
      List<Row> sample, RowStream rows, DataSettings settings, ReadNotes notes) {
    Predicate<String> isMissing = settings.missingCells();
    NumberParser parser = new NumberParser(rows.records(), null);
    sample.forEach(row -> row.cells().forEach(parser::learn));
    return HeaderDetector.isHeader(
        sample.stream()
            .limit(COMPARED_ROWS)
            .map(
                row ->
                    row.with(
                        row.cells().stream()
                            .map(cell -> isMissing.test(cell) ? "" : cell)
                            .toList()))
            .map(row -> parser.plain(row, cell -> false))
            .toList(),
        notes);
  }

  /** NumPy writes its header as a comment. */
  private static Row uncommented(Row header) {
    List<String> cells = new ArrayList<>(header.cells());
    cells.set(0, cells.get(0).replaceFirst("^#\\s+", ""));
    return header.with(cells);
  }

  private static void checkStated(@Nullable Boolean stated, boolean found, Row top) {
    if (stated != null && stated != found) {
      throw new BadInputException(
          "data.header",
          "it is "
              + stated
              + ", but "
              + top.place()
              + " has "
              + (found ? "no" : "a")
              + " timestamp",
          "Leave data.header out");
    }
  }

  /**
   * Dates are the surest sign, then numbers under the name of a date, its parts or a time, then
   * very large numbers.
   */
  private static Optional<Anchor> anchor(List<Row> sample, DataSettings settings) {
    List<String> stated =
        Stream.of(settings.columns().time(), settings.columns().date())
            .flatMap(Stream::ofNullable)
            .toList();
    Predicate<String> isName =
        cell ->
            stated.stream().anyMatch(cell::equalsIgnoreCase)
                || (Cells.isText(cell) && ColumnNames.isTime(cell));
    Predicate<String> isDate =
        cell ->
            stated.stream().anyMatch(cell::equalsIgnoreCase)
                || (Cells.isText(cell) && ColumnNames.DATE.matcher(Words.keyword(cell)).matches());
    Predicate<String> isDay = cell -> DateColumns.isPacked(cell) || TimestampParser.isNumeric(cell);
    return anchor(sample, column -> true, TimestampParser::isDateLike)
        .or(() -> anchor(sample, headed(sample, isDate), isDay))
        .or(() -> anchor(sample, years(sample, stated)::contains, DateColumns::isYear))
        .or(() -> anchor(sample, headed(sample, isName), TimestampParser::isNumeric))
        .or(() -> anchor(sample, column -> true, TimestampParser::isLargeNumber))
        .or(() -> anchor(sample, column -> column == 0, DateColumns::isCompact));
  }

  private static IntPredicate headed(List<Row> sample, Predicate<String> isName) {
    return column -> sample.stream().anyMatch(row -> isName.test(row.cell(column)));
  }

  /** The columns of years that have a month and a day beside them. */
  private static Set<Integer> years(List<Row> sample, List<String> stated) {
    Set<Integer> years = new HashSet<>();
    for (int top = 0; top < sample.size(); top++) {
      Row header = sample.get(top);
      if (header.cells().stream().anyMatch(Cells::isText)) {
        DateColumns.parts(header, sample.subList(top + 1, sample.size())).stream()
            .limit(1)
            .forEach(years::add);
        stated.stream()
            .map(names -> names.split("\\+", -1))
            .filter(names -> names.length == 3)
            .forEach(
                names -> header.columnsNamed(Words.keyword(names[0])::equals).forEach(years::add));
      }
    }
    return years;
  }

  private static Optional<Anchor> anchor(
      List<Row> sample, IntPredicate allowed, Predicate<String> isStamp) {
    return IntStream.range(0, sample.stream().mapToInt(Row::width).max().orElse(0))
        .filter(allowed)
        .mapToObj(column -> anchor(sample, column, isStamp))
        .flatMap(Optional::stream)
        .max(Comparator.comparingLong(Anchor::rows));
  }

  private static Optional<Anchor> anchor(List<Row> sample, int column, Predicate<String> isStamp) {
    IntPredicate stamped = row -> isStamp.test(sample.get(row).cell(column));
    int[] rows = IntStream.range(0, sample.size()).filter(stamped).toArray();
    // The top row alone may be a header of dates or of large ids.
    if (rows.length == 0
        || (rows[rows.length - 1] == 0
            && sample.stream().skip(1).anyMatch(row -> !row.isEmpty()))) {
      return Optional.empty();
    }
    // A note on the export may have a date too, but has no reading beside it.
    int[] filled = IntStream.of(rows).filter(row -> hasNumber(sample.get(row), column)).toArray();
    int first = filled.length > 0 ? filled[0] : rows[0];
    for (int row = first - 1; row >= 0 && (stamped.test(row) || sample.get(row).isEmpty()); row--) {
      first = stamped.test(row) ? row : first;
    }
    long below = sample.stream().skip(first).filter(row -> hasNumber(row, column)).count();
    return 2L * filled.length >= below
        ? Optional.of(new Anchor(column, first, rows.length, filled.length > 0))
        : Optional.empty();
  }

  private static boolean hasNumber(Row row, int except) {
    return IntStream.range(0, row.width())
        .anyMatch(column -> column != except && NumberParser.isNumber(row.cell(column)));
  }

  /** The row above the readings that names the times, or else the nearest; -1 if there is none. */
  private static int header(List<Row> sample, Anchor anchor) {
    int column = anchor.column();
    int[] above =
        IntStream.iterate(anchor.first() - 1, row -> row >= 0, row -> row - 1)
            .filter(row -> sample.get(row).width() > 1 && hasName(sample.get(row), column))
            .toArray();
    // Readings whose times are spoilt must not hide the header, which would make titles of them.
    long numbered =
        IntStream.of(above).takeWhile(row -> hasNumber(sample.get(row), column)).count();
    int[] near = IntStream.of(above).limit(numbered + HEADER_ROWS).toArray();
    int width = sample.get(anchor.first()).filled().size();
    OptionalInt named =
        IntStream.of(near)
            .filter(
                row ->
                    ColumnNames.isTime(sample.get(row).cell(column))
                        && sample.get(row).width() >= width)
            .findFirst();
    if (named.isPresent() || near.length == 0) {
      return named.orElse(-1);
    }
    int nearest =
        IntStream.of(near)
            .filter(row -> !isUnits(sample.get(row), column))
            .findFirst()
            .orElse(near[0]);
    Row found = sample.get(nearest);
    if (hasLostItsTime(
        found, column, IntStream.of(near).filter(row -> row < nearest).mapToObj(sample::get))) {
      throw found.error(
          column,
          "it looks like a row of readings, but has no time",
          "Give it one or remove it; if it is the header, write time in this cell");
    }
    return nearest;
  }

  /** An empty cell may also be the corner of pandas' header, but then no other header is above. */
  private static boolean hasLostItsTime(Row row, int column, Stream<Row> above) {
    String time = row.cell(column);
    if (!time.isEmpty()) {
      return hasNumber(row, column)
          && (LOST.matcher(time).matches() || Double.isNaN(Cells.value(time)));
    }
    return row.filled().stream()
            .anyMatch(cell -> NumberParser.isNumber(cell) && !ID.matcher(cell).matches())
        && above.anyMatch(
            other -> other.width() == row.width() && other.filled().size() >= row.filled().size());
  }

  private static boolean hasName(Row row, int except) {
    return row.filled().size() > (row.cell(except).isEmpty() ? 0 : 1);
  }
}
