package roadcast.datasets.internal.read.table;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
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

/** A table of readings: its columns' names, what their first cells hold, and its rows. */
final class ReadingsTable {
  /** A word or a name, where "64 mph" and "inf" are readings that went wrong. */
  private static final Pattern WORD = Pattern.compile("(?is)(?!inf(inity)?$)\\p{L}.*");

  private final RowStream rows;
  private final TableHead head;
  private final KnownLayout layout;
  private final Row top;
  private final boolean named;
  private final List<String> keywords;
  private final List<String> phrases;
  private final List<Row> sample;
  private final Predicate<String> isMissing;

  /** The cells that a row must have: a header may end in a separator that the rows lack. */
  private final int needed;

  private Predicate<String> numeric = name -> false;

  ReadingsTable(RowStream rows, DataSettings settings, ReadNotes notes) throws IOException {
    this.rows = rows;
    isMissing = settings.missingCells();
    head = TableHead.read(rows, settings, notes);
    layout = head.timed() ? KnownLayout.of(head) : KnownLayout.PLAIN;
    Row header = head.header();
    named = header != null || !layout.header().isEmpty();
    Row first = head.body().get(0);
    if (header != null) {
      top = header;
    } else if (named) {
      top = first.with(layout.header());
    } else {
      int width =
          isSheet() ? head.body().stream().mapToInt(Row::width).max().orElseThrow() : first.width();
      top = first.with(Stream.generate(() -> "").limit(width).toList());
    }
    keywords = top.cells().stream().map(Words::keyword).toList();
    phrases = top.cells().stream().map(name -> String.join(" ", Words.in(name))).toList();
    needed =
        named
            ? columns().filter(column -> !name(column).isEmpty()).max().orElse(0) + 1
            : top.width();
    // Rows of units and notes say nothing of what a column holds.
    sample =
        head.body().stream()
            .filter(
                row ->
                    row.cells().stream()
                        .anyMatch(
                            cell ->
                                NumberParser.isNumber(cell) || TimestampParser.isDateLike(cell)))
            .toList();
  }

  String file() {
    return rows.file();
  }

  Records records() {
    return rows.records();
  }

  TableHead head() {
    return head;
  }

  KnownLayout layout() {
    return layout;
  }

  /** The header; without one, a row of empty names in the first row's place. */
  Row top() {
    return top;
  }

  boolean isNamed() {
    return named;
  }

  IntStream columns() {
    return IntStream.range(0, top.width());
  }

  List<Integer> where(IntPredicate test) {
    return columns().filter(test).boxed().toList();
  }

  String name(int column) {
    return top.cell(column);
  }

  String keyword(int column) {
    return keywords.get(column);
  }

  /** A column as messages call it. */
  String label(int column) {
    return name(column).isEmpty() ? "column " + (column + 1) : Words.quote(name(column));
  }

  String labels(List<Integer> columns) {
    return Words.some(columns.stream().map(this::name).toList());
  }

  boolean isCalled(int column, Pattern names) {
    return names.matcher(keyword(column)).matches();
  }

  /** As {@link #isCalled}, of the name's words with spaces between. */
  boolean isWorded(int column, Pattern words) {
    return words.matcher(phrases.get(column)).matches();
  }

  /** The column with this name; failing that, with it in any case and punctuation. */
  Optional<Integer> find(String name) {
    String keyword = Words.keyword(name);
    List<Integer> found = columns().filter(column -> name(column).equals(name)).boxed().toList();
    if (found.isEmpty()) {
      found =
          columns()
              .filter(
                  column ->
                      name(column).equalsIgnoreCase(name)
                          || (!keyword.isEmpty() && keyword(column).equals(keyword)))
              .boxed()
              .toList();
    }
    if (found.size() > 1) {
      throw top.error(found.get(1), "a second column is named " + Words.quote(name), "Rename one");
    }
    return found.stream().findFirst();
  }

  /** The column that a setting names. */
  int require(String key, String name) {
    return find(name).orElseThrow(() -> lacks(key, name));
  }

  /** The column that a setting names, or the several that it joins with +. */
  List<Integer> requireAll(String key, String names) {
    return find(names)
        .map(List::of)
        .orElseGet(
            () ->
                Stream.of(names.split("\\+", -1)).map(part -> require(key, part.strip())).toList());
  }

  BadInputException lacks(String key, String name) {
    return new BadInputException(
        key,
        file()
            + " has no column "
            + Words.quote(name)
            + (named ? ", only " + Words.some(top.filled()) : ", and no header"),
        "Name one of its columns");
  }

  /** The refusal of several columns that could play one part. */
  BadInputException choice(List<Integer> columns, String part, String key) {
    return top.error("any of " + labels(columns) + " could hold " + part, "Set " + key + " to one");
  }

  /** The first rows of readings. */
  List<Row> sample() {
    return sample;
  }

  /** A column's first cells that are not missing. */
  List<String> cells(int column) {
    return sample.stream()
        .map(row -> row.cell(column))
        .filter(cell -> !Double.isNaN(Cells.value(cell)) && !isMissing.test(cell))
        .toList();
  }

  /** Whether at least half of a column's first cells are of a kind. */
  boolean mostly(int column, Predicate<String> kind) {
    List<String> cells = cells(column);
    return !cells.isEmpty() && 2 * cells.stream().filter(kind).count() >= cells.size();
  }

  /** Takes the columns of some names for readings, whatever their first cells hold. */
  void expectReadings(Predicate<String> names) {
    numeric = names;
  }

  /** Whether a column starts with nothing but words and times. */
  boolean holdsWords(int column) {
    List<String> cells = cells(column);
    return !cells.isEmpty()
        && !numeric.test(name(column))
        && cells.stream()
            .allMatch(
                cell ->
                    Cells.isText(cell)
                        && (WORD.matcher(cell).matches()
                            || TimestampParser.isDateLike(cell)
                            || TimestampParser.isClockLike(cell)));
  }

  /** Whether a column only labels the rows. */
  boolean isIndex(int column) {
    if (!named || !(isCalled(column, ColumnNames.ROW_NUMBER) || Cells.isIndexName(name(column)))) {
      return false;
    }
    List<String> cells = cells(column);
    if (Cells.isIndexName(name(column))) {
      return !cells.isEmpty() && (column == 0 || !name(column).isEmpty());
    }
    return cells.size() > 2
        && IntStream.range(1, cells.size())
            .allMatch(
                i ->
                    Cells.isDigits(cells.get(i))
                        && Cells.value(cells.get(i)) == Cells.value(cells.get(i - 1)) + 1);
  }

  /** Reads the numbers of these columns. The first rows tell the decimal mark. */
  NumberParser numberParser(List<Integer> columns, DataSettings settings) {
    // A sheet's and a typed column's own numbers have no mark for the setting to be about.
    boolean written =
        records().kind() == Records.Kind.TEXT
            || columns.stream()
                .anyMatch(column -> cells(column).stream().anyMatch(cell -> cell.contains(",")));
    NumberParser parser =
        new NumberParser(records(), written ? settings.decimal() : null, isMissing);
    sample.forEach(row -> columns.forEach(column -> parser.learn(row.cell(column))));
    // Counts such as 1.940 show no mark, but the speeds beside them do.
    sample.forEach(row -> row.cells().forEach(parser::learn));
    return parser;
  }

  /** The next row below the header, or null at the end. */
  @Nullable Row next() throws IOException {
    return rows.next();
  }

  /** Refuses a row whose cells may have slipped into other columns. */
  void checkWidth(Row row) {
    if (row.width() == top.width()) {
      return;
    }
    boolean fits =
        row.width() < top.width()
            ? isSheet() || row.width() >= needed
            : layout == KnownLayout.PEMS
                || row.cells().stream().skip(top.width()).allMatch(String::isEmpty);
    if (!fits) {
      throw row.misfit(top);
    }
  }

  private boolean isSheet() {
    return records().kind() == Records.Kind.SHEET;
  }
}
