package roadcast.datasets.internal.read.table;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.read.rows.NumberParser;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.rows.RowTally;
import roadcast.datasets.internal.read.series.Features;
import roadcast.datasets.internal.read.series.FurtherTargets;
import roadcast.datasets.internal.read.series.MissingMask;
import roadcast.datasets.internal.read.series.NodeBuffer;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.series.Observations;
import roadcast.datasets.internal.read.series.ReadingSink;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.NaturalOrder;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Joins wide and long tables with timestamps, by the names of their nodes. */
final class TimedTables {
  /** Two sites under one header would make half of the rows repeat a time. */
  private static final double MOST_REPEATS = 0.4;

  private final DataSettings settings;
  private final RowTally tally;
  private final MissingMask mask;
  private final NodeKeys keys = new NodeKeys();

  /** The nodes that are named after their files. */
  private final Set<String> sites = new HashSet<>();

  private @Nullable Observations observations;
  private KnownLayout lastLayout = KnownLayout.PLAIN;
  private boolean sorted;
  private boolean named = true;
  private long rows;

  /** The rows of wide tables whose time came before in their table. */
  private long repeats;

  /** Whether a single node is to be nameless, as one site's is. */
  private boolean nameless;

  /** The last table's column of times, if its first rows have no time of day. */
  private @Nullable String onlyDates;

  TimedTables(DataSettings settings, RowTally tally) {
    this.settings = settings;
    this.tally = tally;
    mask = new MissingMask(settings);
  }

  /** Whether any node is named after its file. */
  boolean hasSites() {
    return !sites.isEmpty();
  }

  NodeNaming naming() {
    return named && sorted ? NodeNaming.SORTED : NodeNaming.of(named);
  }

  /**
   * Reads a table.
   *
   * @param fitted the settings, with the names of this table's columns
   * @param site if it is one of several, the name of its node should it have only one
   */
  void add(ReadingsTable table, DataSettings fitted, @Nullable String site, ReadNotes notes)
      throws IOException {
    table.layout().description().ifPresent(layout -> notes.tell(table.file(), "it is " + layout));
    TimeColumns ofRows = TimeColumns.of(table, fitted);
    Optional<SlotColumns.Layout> slots = SlotColumns.of(table, ofRows, fitted, notes);
    TimeColumns time = slots.map(SlotColumns.Layout::time).orElse(ofRows);
    TimedRows timed = new TimedRows(table, time, MissingMask.conditions(fitted), tally);
    notes.tell(table.file(), "the times are in " + time.describe(table));
    Optional<LongColumns> columns =
        slots
            .map(SlotColumns.Layout::columns)
            .or(() -> LongColumns.of(table, time, fitted, site == null));
    List<String> features =
        columns
            .map(LongColumns::features)
            .orElseGet(() -> List.of(Features.lone(settings, table.file(), notes)));
    Observations into = observations(table, features);
    into.stamps().start(table.top(), time.finest(), time.conventions());
    lastLayout = table.layout();
    onlyDates = slots.isEmpty() && time.isDaily(table) ? time.describe(table) : null;
    NumberParser parser =
        columns.isPresent()
            ? readLong(table, columns.get(), timed, site, into, notes)
            : readWide(table, WideColumns.of(table, timed.columns(), fitted, notes), timed, into);
    if (parser.hasCommas()) {
      notes.tell(table.file(), "its numbers have decimal commas");
    }
  }

  private Observations observations(ReadingsTable table, List<String> features) {
    if (observations == null) {
      observations = new Observations(features, settings, tally);
    }
    List<String> earlier = observations.features();
    if (earlier.size() != features.size() || !Quantity.alike(earlier.get(0), features.get(0))) {
      throw table
          .top()
          .error(
              "it holds "
                  + Words.some(features)
                  + ", but the files before it hold "
                  + Words.some(earlier),
              "Set data.target, or give only files of one kind");
    }
    return observations;
  }

  private NumberParser readWide(
      ReadingsTable table, WideColumns columns, TimedRows timed, Observations into)
      throws IOException {
    if (!table.isNamed()) {
      Require.that(
          rows == 0 || into.nodes().equals(columns.names()),
          table.file(),
          "it has no header, and its columns are not those of the files before it",
          "Name the nodes in a first row");
      named = false;
    }
    NodeBuffer[] buffers =
        columns.names().stream()
            .map(name -> into.buffer(name, table.file()))
            .toArray(NodeBuffer[]::new);
    int[] cells = columns.nodes().stream().mapToInt(Integer::intValue).toArray();
    NumberParser parser = table.numberParser(columns.nodes(), settings);
    float[] value = new float[1];
    BitSet seen = new BitSet();
    for (Row row = timed.next(into.stamps()); row != null; row = timed.next(into.stamps())) {
      columns.checkIdle(table, row);
      repeats += seen.get(timed.stamp()) ? 1 : 0;
      seen.set(timed.stamp());
      boolean stale = timed.isStale(row);
      for (int node = 0; node < buffers.length; node++) {
        value[0] = mask.apply(tally.reading(parser, row, cells[node]), stale);
        buffers[node].add(timed.stamp(), value);
      }
      rows++;
    }
    return parser;
  }

  private NumberParser readLong(
      ReadingsTable table,
      LongColumns columns,
      TimedRows timed,
      @Nullable String site,
      Observations into,
      ReadNotes notes)
      throws IOException {
    sorted = true;
    into.readFrom(table.top(), columns.values());
    String only = columns.node().isEmpty() ? site(table, site, notes) : null;
    notes.tell(
        table.file(),
        (only == null
                ? "it is a long table, with the nodes in "
                    + table.labels(columns.node().columns())
                    + " and the"
                : "it has the")
            + " readings in "
            + table.labels(columns.values())
            + (columns.slots().size() > 1 ? " and the later slots" : ""));
    nameless = columns.node().source() == NodeColumns.Source.CELLS_IF_SEVERAL;
    List<Integer> read = columns.slots().stream().flatMap(slot -> slot.values().stream()).toList();
    Set<Integer> taken = new HashSet<>(read);
    taken.addAll(timed.columns());
    columns.noteOthers(table, timed.columns(), settings, notes);
    keys.start(
        table,
        columns,
        columns.node().furtherKeys(table, table.where(column -> !taken.contains(column))));
    int[][] cells =
        columns.slots().stream()
            .map(slot -> slot.values().stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
    NumberParser parser = table.numberParser(read, settings);
    float[] values = new float[cells[0].length];
    FurtherTargets further = new FurtherTargets(into.features(), settings);
    Map<Integer, int[]> slotStamps = new HashMap<>();
    for (Row row = timed.next(into.stamps()); row != null; row = timed.next(into.stamps())) {
      String node = only != null ? only : columns.node().name(row);
      NodeBuffer buffer = into.buffer(node, table.file());
      keys.add(node, row);
      boolean stale = timed.isStale(row);
      int[] stamps =
          cells.length == 1
              ? new int[] {timed.stamp()}
              : slotStamps.computeIfAbsent(
                  timed.stamp(), first -> columns.stamps(first, into.stamps()));
      for (int slot = 0; slot < cells.length; slot++) {
        for (int feature = 0; feature < values.length; feature++) {
          values[feature] =
              further.apply(feature, tally.reading(parser, row, cells[slot][feature]));
        }
        values[0] = mask.apply(values[0], stale);
        buffer.add(stamps[slot], values);
      }
      rows++;
    }
    return parser;
  }

  /** The name of the one node that a table is about. */
  private String site(ReadingsTable table, @Nullable String file, ReadNotes notes) {
    Optional<String> own = table.layout().site(table.head());
    if (own.isPresent()) {
      notes.tell(table.file(), "it is of the one site that the lines above its header name");
      return own.get();
    }
    if (file == null) {
      notes.tell(table.file(), "no column names nodes, so it is of one");
      named = false;
      return "0";
    }
    notes.tell(table.file(), "no column names nodes, so it is of one, named after the file");
    sites.add(file);
    return file;
  }

  void drain(ReadingSink sink, String name, ReadNotes notes) {
    Require.that(rows > 0, name, "it has no rows of readings", "Give rows of data");
    requireNonNull(observations).drain(sink, named, name, notes);
  }

  Readings finish(String name, ReadNotes notes) {
    Observations all = requireNonNull(observations);
    Require.that(rows > 0, name, "it has no rows of readings", "Give a file with rows of data");
    List<String> nodes = sorted ? NaturalOrder.sorted(all.nodes()) : all.nodes();
    notes.tell(
        name,
        "read "
            + Words.count(rows, "row")
            + " of "
            + Words.count(nodes.size(), "node")
            + (sorted
                ? " (" + Words.some(nodes) + (nodes.size() > 1 ? "), sorted by name" : ")")
                : ""));
    if (sorted) {
      NodeDoubts.warnOfLookalikes(nodes, name, notes);
      NodeDoubts.warnOfStandIns(nodes, name, notes);
    }
    mask.report(name, notes);
    keys.checkTie();
    Readings readings = merged(all, nodes, name, notes);
    if (nameless && nodes.size() == 1) {
      named = false;
      return readings.withNodes(NodeNaming.numbered(1));
    }
    if (sites.size() > 1 && NodeDoubts.seldomTogether(readings)) {
      notes.warn(
          name,
          "each file is read as a node of its own, but at most half have readings at the same time",
          "If several are of one node, give each a column that names it");
    }
    return lastLayout == KnownLayout.PEMS ? withoutRamps(readings, name, notes) : readings;
  }

  /** Rows that share a node and a time are averaged, unless they show that the nodes are wrong. */
  private Readings merged(Observations all, List<String> nodes, String name, ReadNotes notes) {
    Readings readings;
    try {
      readings = all.finish(nodes, name, notes);
    } catch (BadInputException refusal) {
      long clashes = tally.count(RowTally.Event.CONFLICT);
      keys.checkConflicts(clashes, true, name, notes);
      Require.that(
          onlyDates == null || clashes <= Math.max(NodeKeys.FEW_CONFLICTS, MOST_REPEATS * rows),
          name,
          "many of its rows share a node and a time, which " + onlyDates + " gives only as a date",
          "Set data.columns.time to the column with the time of day, or data.columns.node to the one that tells the rows apart");
      throw refusal;
    }
    long conflicts = tally.count(RowTally.Event.CONFLICT);
    keys.checkConflicts(conflicts, false, name, notes);
    Require.that(
        Math.min(repeats, conflicts) <= Math.max(NodeKeys.FEW_CONFLICTS, MOST_REPEATS * rows),
        name,
        "many of its rows share a time, so its columns are hardly nodes",
        "Set data.columns.node to the column that tells the rows apart, or data.columns.time to their time of day");
    return readings;
  }

  /** PeMS lists every ramp's counter, which has a flow but never a speed. */
  private static Readings withoutRamps(Readings readings, String name, ReadNotes notes) {
    int[] observed =
        IntStream.range(0, readings.nodes().size())
            .filter(
                node ->
                    IntStream.range(0, readings.steps())
                        .anyMatch(step -> !Float.isNaN(readings.value(0, node, step))))
            .toArray();
    int empty = readings.nodes().size() - observed.length;
    if (empty == 0 || observed.length == 0) {
      return readings;
    }
    notes.tell(
        name,
        "left out "
            + Words.count(empty, "station")
            + " without any "
            + Words.quote(readings.features().get(0))
            + ", as ramps have no speed");
    return readings.select(observed);
  }
}
