package roadcast.datasets.internal.covariates;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.covariates.CovariateColumn.Cell;
import roadcast.datasets.internal.format.Records;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.NumberParser;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.rows.RowStream;
import roadcast.datasets.internal.read.rows.RowTally;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.read.source.InputPaths;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.table.StampedTable;
import roadcast.datasets.internal.read.time.LocalTimes;
import roadcast.datasets.internal.read.time.TimestampParser;
import roadcast.datasets.internal.read.time.Timestamps;
import roadcast.datasets.internal.settings.CovariateSettings.Options;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Reads the tables of a file, a folder or a glob as one, by the names of their columns. */
final class CovariateReader {
  /** The name of the one covariate of a table with a column for each node. */
  private static final String WIDE = "value";

  private final Options options;
  private final DataSettings settings;
  private final ReadNotes notes;
  private final Timestamps stamps;

  /** The nodes that are numbered from here on were left out of the readings. */
  private final int kept;

  private final RowTally tally = new RowTally();
  private final NodeLookup network;
  private final Map<String, CovariateColumn> columns = new LinkedHashMap<>();
  private final Set<String> strangers = new LinkedHashSet<>();
  private final IntStream.Builder starts = IntStream.builder();
  private final IntStream.Builder ends = IntStream.builder();
  private final IntStream.Builder nodes = IntStream.builder();

  /** The rows whose end is a whole day, and those whose end is only a time of day. */
  private final BitSet throughDay = new BitSet();

  private final BitSet byClock = new BitSet();
  private int size;
  private String nodeColumn = "";
  private boolean hasEnds;
  private boolean typed;
  private boolean days = true;
  private boolean periods;

  /** A past table's times are never moved back to the start of a period that they end. */
  CovariateReader(Options options, CovariateFrame frame, boolean past, ReadNotes notes) {
    this.options = options;
    this.notes = notes;
    settings = options.beside(frame.source());
    kept = frame.nodes().size();
    network = new NodeLookup(frame);
    stamps = new Timestamps(settings).besideReadings(past);
  }

  CovariateRows read(Path files) {
    String place = files.toString();
    if (InputPaths.areSeveral(files)) {
      InputPaths found = InputPaths.of(files);
      List<String> paths =
          Files.isDirectory(files)
              ? InputPaths.worthReading(found.paths(), place, notes)
              : found.paths();
      paths.forEach(
          path -> InputFile.read(found.base().resolve(path), source -> add(source.records())));
    } else {
      InputFile.read(files, source -> add(source.records()));
    }
    return rows(place);
  }

  /** Reads one table that is no file. */
  CovariateRows read(Records table, String place) throws IOException {
    add(table);
    return rows(place);
  }

  private CovariateRows rows(String place) {
    tally.report(place, notes);
    return size == 0 ? CovariateRows.none(place) : finish(place);
  }

  private boolean add(Records records) throws IOException {
    RowStream rows = new RowStream(records);
    rows.refuseEmpty();
    if (StampedTable.isBare(rows, settings)) {
      return false;
    }
    StampedTable table =
        new StampedTable(rows, settings, options.columns().end(), stamps, tally, notes);
    hasEnds |= table.hasEnds();
    periods |= table.beginsPeriods();
    typed |= rows.records().kind() != Records.Kind.TEXT;
    List<Integer> place = nodeColumns(table);
    List<Integer> values = valueColumns(table, place);
    Row top = table.top();
    long named = values.stream().filter(column -> network.has(top.cell(column))).count();
    boolean wide = place.isEmpty() && options.columns().node() == null && 2 * named > values.size();
    if (wide) {
      nodeColumn = "the header";
      notes.tell(top.file(), "it has a column for each node, so it holds one covariate");
    } else if (!place.isEmpty()) {
      nodeColumn = place.stream().map(top::cell).collect(Collectors.joining("+"));
    }
    columns.values().forEach(CovariateColumn::forget);
    List<CovariateColumn> targets =
        values.stream().map(column -> column(wide ? WIDE : name(top, column))).toList();
    Require.that(
        wide || Set.copyOf(targets).size() == targets.size(),
        top.place(),
        "two of its columns have the same name",
        "Rename one");
    NumberParser parser = table.numberParser(values);
    for (Row row = table.next(); row != null; row = table.next()) {
      if (wide) {
        for (int i = 0; i < values.size(); i++) {
          addRow(table, row, top.cell(values.get(i)));
          set(targets.get(i), row, values.get(i), parser);
        }
        continue;
      }
      String cell = place.stream().map(row::cell).collect(Collectors.joining("+"));
      for (String name : network.names(cell)) {
        addRow(table, row, name);
        for (int i = 0; i < values.size(); i++) {
          set(targets.get(i), row, values.get(i), parser);
        }
      }
    }
    rows.records().facts().forEach(fact -> notes.tell(top.file(), fact));
    return true;
  }

  private static String name(Row top, int column) {
    return top.cell(column).isEmpty() ? "column " + (column + 1) : top.cell(column);
  }

  private CovariateColumn column(String name) {
    return columns.computeIfAbsent(name, CovariateColumn::new);
  }

  /** The one that the options name; or one that holds nodes' names; or one that is called so. */
  private List<Integer> nodeColumns(StampedTable table) {
    String stated = options.columns().node();
    if (stated != null) {
      return stated.equalsIgnoreCase("none")
          ? List.of()
          : table.require("data.columns.node", stated);
    }
    List<Integer> holding =
        table.others().stream().filter(column -> holdsNodes(table, column)).toList();
    List<Integer> called = table.others().stream().filter(table::isCalledNode).toList();
    List<Integer> both = holding.stream().filter(called::contains).toList();
    Require.that(
        both.size() <= 1,
        table.top().place(),
        "any of "
            + Words.some(both.stream().map(table.top()::cell).toList())
            + " could hold the nodes",
        "Set data.columns.node to one");
    return Stream.of(both, holding, called).flatMap(List::stream).limit(1).toList();
  }

  /** Small numbers match the names of numbered nodes by chance, and so do the ids of events. */
  private boolean holdsNodes(StampedTable table, int column) {
    List<String> sample = table.sample(column);
    List<String> cells =
        sample.stream()
            .flatMap(
                cell ->
                    NumberParser.isNumber(cell) ? Stream.of(cell) : network.names(cell).stream())
            .toList();
    List<String> known = cells.stream().filter(network::has).toList();
    boolean lists = cells.size() > sample.size();
    boolean telling =
        known.stream().anyMatch(cell -> Cells.isText(cell) || Cells.value(cell) >= 1_000);
    return table.isCalledNode(column)
        ? !known.isEmpty()
        : telling
            && 2 * known.size() > cells.size()
            && (lists || table.mayBeCalledNode(column) || known.stream().allMatch(Cells::isText));
  }

  private List<Integer> valueColumns(StampedTable table, List<Integer> place) {
    List<String> wanted = options.features();
    if (wanted != null) {
      return wanted.stream()
          .flatMap(name -> table.require("data.features", name).stream())
          .distinct()
          .toList();
    }
    List<String> categories = options.categories() == null ? List.of() : options.categories();
    List<Integer> asked = categories.stream().flatMap(name -> table.find(name).stream()).toList();
    Row top = table.top();
    Map<Boolean, List<Integer>> byUse =
        table.others().stream()
            .filter(column -> !place.contains(column))
            .filter(column -> !top.cell(column).isEmpty() || !table.sample(column).isEmpty())
            .collect(
                Collectors.partitioningBy(
                    column ->
                        asked.contains(column)
                            || network.has(top.cell(column))
                            || !table.isBookkeeping(column)));
    List<Integer> idle = byUse.getOrDefault(false, List.of());
    if (!idle.isEmpty()) {
      notes.tell(
          top.file(),
          "left out as ids or further times: "
              + Words.some(idle.stream().map(column -> name(top, column)).toList())
              + " (data.features)");
    }
    if (idle.stream().anyMatch(column -> isUnnamedDate(table, column))) {
      notes.warn(
          top.file(),
          "it has no header, so only its first column of dates is read",
          "If the second holds the ends, add a header such as start,end; otherwise give one date to a line");
    }
    return byUse.getOrDefault(true, List.of());
  }

  private static boolean isUnnamedDate(StampedTable table, int column) {
    return table.top().cell(column).isEmpty()
        && table.sample(column).stream().anyMatch(TimestampParser::isDateLike);
  }

  private void addRow(StampedTable table, Row row, String name) {
    int node = network.place(name);
    if (node == CovariateRows.UNKNOWN) {
      strangers.add(name);
    }
    nodes.add(node < kept ? node : CovariateRows.UNKNOWN);
    starts.add(table.stamp());
    ends.add(table.endStamp(row));
    days &= table.startsOnADay(row);
    throughDay.set(size, table.endsOnADay(row));
    byClock.set(size, table.endsByTheClock());
    size++;
  }

  private void set(CovariateColumn target, Row row, int column, NumberParser parser) {
    String text = row.cell(column);
    target.set(
        size - 1,
        text,
        () -> {
          try {
            double number = parser.number(row, column);
            return Cell.of(
                text, settings.missingNumbers().contains(number) ? Double.NaN : number, null);
          } catch (BadInputException noNumber) {
            if (NumberParser.isNumber(text)) {
              throw noNumber;
            }
            return Cell.of(text, Cells.TEXT, row.place(column));
          }
        });
  }

  private CovariateRows finish(String place) {
    // A date is the same in every zone.
    LocalTimes times =
        new LocalTimes(stamps, days ? DataSettings.DEFAULTS : settings, place, notes);
    int[] first = starts.build().toArray();
    long[] from =
        IntStream.of(first).mapToLong(stamp -> times.seconds(times.rank(stamp))).toArray();
    long[] to =
        ends.build()
            .limit(hasEnds ? size : 0)
            .mapToLong(
                stamp ->
                    stamp == StampedTable.OPEN
                        ? CovariateRows.FOREVER
                        : times.seconds(times.rank(stamp)))
            .toArray();
    // A sheet's dates and a typed column's come with a time of 00:00.
    if (typed && areMidnights(from) && areMidnights(to)) {
      throughDay.set(0, size);
    }
    for (int row = 0; row < to.length; row++) {
      boolean overnight = byClock.get(row) && to[row] < from[row];
      if (to[row] < CovariateRows.FOREVER && (overnight || throughDay.get(row))) {
        to[row] += CovariateRows.DAY;
      }
      if (to[row] < from[row]) {
        throw new BadInputException(
            place,
            "a row from " + CovariateRows.time(from[row]) + " ends before it starts",
            "Correct it, or name the columns with data.columns.time and data.columns.end");
      }
    }
    if (hasEnds && !throughDay.isEmpty()) {
      notes.tell(place, "an end that is a date alone includes that day");
    }
    return new CovariateRows(
        place,
        from,
        to,
        nodes.build().toArray(),
        nodeColumn,
        List.copyOf(strangers),
        columns.values().stream()
            .sorted(Comparator.comparing(CovariateColumn::name, String.CASE_INSENSITIVE_ORDER))
            .toList(),
        days,
        periods);
  }

  private static boolean areMidnights(long[] times) {
    return Arrays.stream(times)
        .allMatch(time -> time == CovariateRows.FOREVER || time % CovariateRows.DAY == 0);
  }
}
