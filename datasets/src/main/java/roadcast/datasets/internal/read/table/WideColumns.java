package roadcast.datasets.internal.read.table;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.read.rows.NumberParser;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.TimestampParser;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Words;

/**
 * The part that each column of a wide table plays.
 *
 * @param nodes the column of each node, in the order of their names
 * @param indices columns that only label the rows
 * @param idle columns of words or without a name, which must never hold a reading
 */
record WideColumns(
    List<Integer> nodes, List<String> names, List<Integer> indices, List<Integer> idle) {
  private static final Set<String> TIME_NAMES =
      Set.of("time", "timestamp", "date", "datetime", "epoch");

  /** Works out all columns but the {@code taken} ones, and says what it found. */
  static WideColumns of(
      ReadingsTable table, List<Integer> taken, DataSettings settings, ReadNotes notes) {
    List<Integer> nodes = new ArrayList<>();
    List<Integer> indices = new ArrayList<>();
    List<Integer> idle = new ArrayList<>();
    for (int column : table.columns().filter(each -> !taken.contains(each)).toArray()) {
      if (table.isIndex(column)) {
        indices.add(column);
        notes.tell(table.file(), "column " + (column + 1) + " only numbers the rows");
      } else if (!table.isNamed()) {
        nodes.add(column);
      } else if (table.name(column).isEmpty()) {
        idle.add(column);
      } else if (table.holdsWords(column) && (table.head().timed() || !needsTimes(table, column))) {
        idle.add(column);
        notes.warn(
            table.top().place(column),
            "column " + table.label(column) + " holds no numbers, and is left out",
            "If it names each row's node, set data.columns.node; otherwise remove it");
      } else {
        nodes.add(column);
      }
    }
    if (nodes.isEmpty()) {
      throw table.top().error("there is no column of readings", "Give one per node");
    }
    if (table.isNamed()) {
      Set<Integer> attributes = SideColumns.attributes(table, nodes);
      if (!table.head().timed()) {
        attributes.stream()
            .filter(column -> partsRows(table, column))
            .forEach(column -> refuseLong(table, column));
      }
      leaveOut(table, nodes, attributes, "as no sensors", notes);
      keepOneQuantity(table, nodes, settings, notes);
    }
    List<String> names =
        table.isNamed() ? names(table, nodes, notes) : NodeNaming.numbered(nodes.size());
    notes.tell(
        table.file(),
        table.isNamed()
            ? (table.top().line() == 0 ? "its " : "")
                + table.top().position()
                + " names "
                + Words.listed(names, "node")
            : "there is no header, so the columns are numbered from 0 as "
                + Words.count(nodes.size(), "node"));
    return new WideColumns(nodes, names, indices, idle);
  }

  private static void leaveOut(
      ReadingsTable table, List<Integer> nodes, Set<Integer> others, String why, ReadNotes notes) {
    if (!others.isEmpty()) {
      notes.tell(table.file(), "left out " + why + ": " + table.labels(List.copyOf(others)));
      nodes.removeAll(others);
    }
  }

  /** An export may give each sensor a column per quantity, as in s1_speed and s1_flow. */
  private static void keepOneQuantity(
      ReadingsTable table, List<Integer> nodes, DataSettings settings, ReadNotes notes) {
    Map<Quantity, List<Integer>> columns = new EnumMap<>(Quantity.class);
    for (int column : nodes) {
      Quantity.mentioned(table.name(column))
          .ifPresent(told -> columns.computeIfAbsent(told, key -> new ArrayList<>()).add(column));
    }
    // A few sensors may have such a word in their names by chance.
    if (2 * columns.values().stream().mapToInt(List::size).sum() <= nodes.size()) {
      return;
    }
    Optional<Quantity> target =
        LongColumns.stated(settings).stream().findFirst().flatMap(Quantity::named);
    Quantity wanted = target.or(() -> Optional.ofNullable(settings.quantity())).orElse(null);
    List<Integer> examples = columns.values().stream().map(each -> each.get(0)).sorted().toList();
    if (wanted != null && columns.containsKey(wanted)) {
      Set<Integer> others = new TreeSet<>();
      columns.forEach((told, each) -> others.addAll(told == wanted ? List.of() : each));
      leaveOut(table, nodes, others, "as other quantities", notes);
    } else if (target.isPresent()) {
      throw new BadInputException(
          settings.target() == null ? "data.features" : "data.target",
          "it names another quantity than the columns of "
              + table.file()
              + ", such as "
              + table.labels(examples),
          "Name theirs, or one of the columns");
    } else if (columns.size() > 1) {
      notes.warn(
          table.top().place(),
          table.labels(examples) + " are read as nodes, but are named like different quantities",
          "Set data.target to one quantity, such as flow, or to one column");
    } else if (wanted == null
        && settings.target() == null
        && !columns.containsKey(Quantity.SPEED)) {
      notes.warn(
          table.top().place(),
          "the readings are taken for speeds, but a column is named " + table.labels(examples),
          "Set data.quantity=" + Words.of(columns.keySet().iterator().next()));
    }
  }

  /** Refuses a reading in a column that is not read. */
  void checkIdle(ReadingsTable table, Row row) {
    for (int column : idle) {
      String cell = row.cell(column);
      if (table.name(column).isEmpty() && !cell.isEmpty()) {
        throw row.error(
            column,
            "its column has no name on " + table.top().position(),
            "Name the column, and remove any title above the header");
      }
      if (NumberParser.isNumber(cell)) {
        throw row.error(
            column,
            "it is a number, but column " + table.label(column) + " starts with words",
            "Leave a node's cell empty where it has no reading, or remove the column");
      }
    }
  }

  /** Whether a column shows that the table was meant to have timestamps. */
  private static boolean needsTimes(ReadingsTable table, int column) {
    return TIME_NAMES.contains(table.keyword(column)) || namesNodes(table, column);
  }

  /** Whether it is named like the id, lane or direction of each row. */
  private static boolean partsRows(ReadingsTable table, int column) {
    return table.isWorded(column, ColumnNames.ID_WORD)
        || table.keyword(column).matches("lane|dir|direction");
  }

  private static void refuseLong(ReadingsTable table, int column) {
    throw table
        .top()
        .error(
            column,
            "column "
                + table.label(column)
                + " suggests a long table, but no column holds timestamps",
            "Add them, as 2024-01-31T08:05, or pivot it to a row per step and a column per node");
  }

  private static boolean namesNodes(ReadingsTable table, int column) {
    return ColumnNames.NODE.stream().anyMatch(names -> table.isCalled(column, names));
  }

  private static List<String> names(ReadingsTable table, List<Integer> columns, ReadNotes notes) {
    Row header = table.top();
    Set<String> names = new LinkedHashSet<>();
    Set<Integer> doubtful = SideColumns.doubtful(table, columns);
    for (int column : columns) {
      String name = header.cell(column);
      // Times of day down the side and dates along the top need transposing.
      if (TIME_NAMES.contains(table.keyword(column))
          && !TimestampParser.isDateLike(header.cell(column + 1))) {
        throw header.error(
            column,
            "column " + Words.quote(name) + " is neither a node nor a column of dates and times",
            "Write them as ISO does, 2024-01-31T08:05, or remove it and set data.start and data.interval");
      }
      if (columns.size() > 1 && namesNodes(table, column)) {
        refuseLong(table, column);
      }
      if (TimestampParser.isClockLike(name)
          || (TimestampParser.isDateLike(name) && TimestampParser.parse(name).isPresent())) {
        throw header.error(
            column,
            "a time heads this column",
            "Transpose the table, to a row per time and a column per node, or a row per day and a column per slot");
      }
      if (doubtful.contains(column)) {
        notes.warnOfNode(
            name,
            header.place(column),
            "column " + Words.quote(name) + " is read as a node",
            "If it is none, name it in data.exclude or set data.target to the one column of readings: every node is forecast and scored as the same quantity");
      }
      if (!names.add(name)) {
        throw header.error(
            column, "a second column is named " + Words.quote(name), "Give each node its own name");
      }
    }
    return List.copyOf(names);
  }
}
