package roadcast.datasets.internal.read.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.NumberParser;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.time.TimestampParser;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;

/**
 * The columns that together name each row's node.
 *
 * @param columns none if the table is wide, or of one site
 */
record NodeColumns(List<Integer> columns, Source source) {
  static final String KEY = "data.columns.node";
  static final NodeColumns NONE = new NodeColumns(List.of(), Source.NAME);

  /** Ids of something other than a place. */
  private static final Pattern NO_PLACE =
      ColumnNames.anyWord(
          "day|time|date|type|class|classification|weather|status|quality|flag|row|record|request|batch|run|job"
              + "|source|object|global|unit|count|lanes|total|length|lat|latitude|lon|longitude|description");

  private static final Pattern DETECTOR = ColumnNames.anyWord("detector|det|detektor|loop");
  private static final Pattern NAME = ColumnNames.anyWord("name");

  /** What else a table may give a row to each of. */
  private static final Pattern KIND =
      ColumnNames.anyWord(
          "class|classification|type|category|mode|code|measure|metric|variable|route|road");

  /** What told the columns. */
  enum Source {
    SETTING,
    NAME,
    /** Several have equally sure names, so they are joined, if the rows need them all. */
    TIE,
    CELLS,
    /** As {@link #CELLS}, in a lone table that is of one unnamed site if they name only one. */
    CELLS_IF_SEVERAL
  }

  /** Those of the setting, or with a usual name; {@code free} are the columns to choose from. */
  static NodeColumns named(
      ReadingsTable table, TimeColumns time, List<Integer> free, DataSettings settings) {
    String stated = settings.columns().node();
    if (stated != null) {
      return new NodeColumns(table.requireAll(KEY, stated), Source.SETTING);
    }
    List<Predicate<Integer>> tests = new ArrayList<>();
    for (Pattern names : ColumnNames.NODE) {
      tests.add(column -> table.isCalled(column, names));
    }
    tests.add(
        column ->
            table.isCalled(column, ColumnNames.PERHAPS_NODE) && showsNodes(table, time, column));
    for (Predicate<Integer> test : tests) {
      List<Integer> passed = free.stream().filter(test).toList();
      if (!passed.isEmpty()) {
        return new NodeColumns(passed, passed.size() > 1 ? Source.TIE : Source.NAME);
      }
    }
    return NONE;
  }

  /** In a long table the nodes or the times repeat; an id that counts the rows shows neither. */
  private static boolean showsNodes(ReadingsTable table, TimeColumns time, int column) {
    List<String> ids = table.cells(column);
    long times = table.head().body().stream().map(time::key).distinct().count();
    return table.holdsWords(column)
        || Set.copyOf(ids).size() < ids.size()
        || 2 * times <= ids.size();
  }

  /**
   * Those whose cells are like ids: under a word for a place, or else under "id", or else the one
   * that tells apart the rows of each time.
   *
   * @param labels whether the columns are known to be no sensors, so that their names are enough
   */
  static NodeColumns shown(
      ReadingsTable table, TimeColumns time, List<Integer> free, boolean labels) {
    boolean repeat = time.repeat(table);
    for (Pattern words : List.of(ColumnNames.PLACE_WORD, ColumnNames.ID_WORD)) {
      List<Integer> worded =
          free.stream()
              .filter(column -> table.isWorded(column, words) && mayBeKey(table, column))
              .toList();
      // A wide table's sensors may all be named so, as in station_1, and may read 0 for hours.
      if (worded.size() > 2
          || (worded.size() == 2
              && worded.stream().allMatch(column -> table.mostly(column, "0"::equals)))) {
        continue;
      }
      List<Integer> found =
          worded.stream()
              .filter(
                  column ->
                      holdsIds(table, time, column, repeat)
                          || (labels && table.isWorded(column, ColumnNames.ONLY_PLACE)))
              .toList();
      List<Integer> ids =
          found.stream().filter(column -> table.isWorded(column, ColumnNames.ID_WORD)).toList();
      if (!found.isEmpty()) {
        return new NodeColumns(ids.isEmpty() ? found : ids, Source.CELLS);
      }
    }
    List<Integer> telling =
        free.stream()
            .filter(column -> repeat && mayBeKey(table, column))
            .filter(
                column -> table.holdsWords(column) || table.mostly(column, SideColumns::isLongId))
            .filter(column -> !table.mostly(column, TimestampParser::isClockLike))
            .filter(column -> !table.mostly(column, TimestampParser::isDateLike))
            .filter(column -> table.cells(column).size() == table.sample().size())
            .filter(column -> pairs(table, time, column) == table.sample().size())
            .toList();
    if (telling.isEmpty() && repeat) {
      telling = free.stream().filter(column -> numbersNodes(table, time, column, labels)).toList();
    }
    return telling.size() == 1 ? new NodeColumns(telling, Source.CELLS) : NONE;
  }

  /**
   * Whether the same few whole numbers tell apart the rows of each time. Beside columns that may be
   * readings, small or round ones could be a part of the time.
   */
  private static boolean numbersNodes(
      ReadingsTable table, TimeColumns time, int column, boolean labels) {
    List<String> cells = table.cells(column);
    int rows = table.sample().size();
    long times = table.sample().stream().map(time::key).distinct().count();
    long ids = cells.stream().distinct().count();
    return mayBeKey(table, column)
        && cells.size() == rows
        && cells.stream().allMatch(Cells::isDigits)
        && times > 2
        && (ids - 1) * (times - 1) < rows
        && pairs(table, time, column) == rows
        && (labels
            || (cells.stream().allMatch(cell -> Cells.value(cell) > 100)
                && cells.stream().anyMatch(cell -> Cells.value(cell) % 5 != 0)
                && !time.isDaily(table)));
  }

  private static boolean mayBeKey(ReadingsTable table, int column) {
    return !table.isWorded(column, NO_PLACE)
        && !table.isIndex(column)
        && Quantity.mentioned(table.name(column)).isEmpty();
  }

  /** Ids are in every row, and stay the same from row to row unless the time does. */
  private static boolean holdsIds(
      ReadingsTable table, TimeColumns time, int column, boolean timesRepeat) {
    List<String> cells = table.cells(column);
    long changes =
        IntStream.range(1, cells.size())
            .filter(i -> !cells.get(i).equals(cells.get(i - 1)))
            .count();
    // A sensor may read 0 for hours.
    boolean named =
        table.holdsWords(column)
            || table.isWorded(column, ColumnNames.ID_WORD)
            || (table.isWorded(column, ColumnNames.ONLY_PLACE) && !cells.contains("0"));
    return !cells.isEmpty()
        && 10 * cells.size() >= 9 * table.sample().size()
        && cells.stream().allMatch(cell -> Cells.isDigits(cell) || NumberParser.isText(cell))
        && ((named && cells.size() > 1 && 4 * changes < cells.size())
            || (timesRepeat
                && 2 * pairs(table, time, column)
                    >= 3 * table.sample().stream().map(time::key).distinct().count()));
  }

  /** How many of the first rows differ in their time or in this column. */
  private static long pairs(ReadingsTable table, TimeColumns time, int column) {
    return table.sample().stream()
        .map(row -> List.of(time.key(row), row.cell(column)))
        .distinct()
        .count();
  }

  /** With the directions, lanes and detectors among these columns, each of which has its rows. */
  NodeColumns withParts(ReadingsTable table, List<Integer> free) {
    if (source == Source.SETTING) {
      return this;
    }
    Stream<Integer> parts =
        free.stream()
            .filter(
                column ->
                    table.isWorded(column, ColumnNames.PART_WORD)
                        || table.isWorded(column, DETECTOR))
            .filter(column -> mayBeKey(table, column) && !table.isWorded(column, NAME))
            .filter(column -> 2 * table.cells(column).size() > table.sample().size());
    List<Integer> all = Stream.concat(columns.stream(), parts).distinct().toList();
    return all.equals(columns) ? this : new NodeColumns(all, Source.CELLS);
  }

  /** The other columns that could tell apart the rows of one node. */
  List<Integer> furtherKeys(ReadingsTable table, List<Integer> free) {
    return free.stream()
        .filter(column -> !columns.contains(column))
        .filter(column -> mayBeKey(table, column) || table.isWorded(column, KIND))
        .filter(
            column ->
                Stream.of(ColumnNames.PLACE_WORD, ColumnNames.ID_WORD, ColumnNames.PART_WORD, KIND)
                    .anyMatch(words -> table.isWorded(column, words)))
        .filter(column -> !SideColumns.isContext(table, column))
        .toList();
  }

  boolean isEmpty() {
    return columns.isEmpty();
  }

  /** The name of a row's node. */
  String name(Row row) {
    for (int column : columns) {
      if (row.cell(column).isEmpty()) {
        throw row.error(column, "its node is missing", "Fill it in, or remove the row");
      }
    }
    return columns.size() == 1
        ? row.cell(columns.get(0))
        : columns.stream().map(row::cell).collect(Collectors.joining("+"));
  }
}
