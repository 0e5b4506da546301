package roadcast.datasets.internal.read.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import roadcast.datasets.internal.read.series.FurtherTargets;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.Timestamps;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * The columns of a table whose rows are each of one node.
 *
 * @param node none if the whole table is of one site
 * @param slots one, unless a row holds several steps
 */
record LongColumns(NodeColumns node, List<Slot> slots, List<String> features) {
  /** What is forecast where the settings do not say, in this order. */
  static final List<Quantity> PREFERRED =
      List.of(Quantity.SPEED, Quantity.TRAVEL_TIME, Quantity.FLOW);

  /**
   * A row's readings of one step.
   *
   * @param after the seconds since the row's first
   * @param values the column of each feature, the target first
   */
  record Slot(int after, List<Integer> values) {}

  /** Empty if the table is wide. One of several files may be a site's with one column. */
  static Optional<LongColumns> of(
      ReadingsTable table, TimeColumns time, DataSettings settings, boolean alone) {
    List<Integer> free = table.where(column -> !time.has(column));
    List<Integer> numbers =
        free.stream()
            .filter(column -> !table.name(column).isEmpty())
            .filter(column -> table.layout().offers(table.keyword(column)))
            .filter(column -> !table.isIndex(column) && !table.holdsWords(column))
            .toList();
    List<String> stated = stated(settings);
    boolean oneSite = isOneSite(table, numbers, stated, alone);
    List<Integer> keys = free.size() < 2 ? List.of() : free;
    NodeColumns named = NodeColumns.named(table, time, keys, settings);
    NodeColumns node =
        named.isEmpty() ? shown(table, time, keys, numbers, stated, oneSite, alone) : named;
    if (node.isEmpty() && !oneSite) {
      return Optional.empty();
    }
    List<Integer> others =
        readings(
            table, numbers.stream().filter(column -> !node.columns().contains(column)).toList());
    if (stated.isEmpty()) {
      int target = target(table, others, settings);
      return Optional.of(of(node, List.of(target), List.of(table.name(target))));
    }
    List<Integer> values =
        stated.stream().map(name -> feature(table, others, name, settings)).toList();
    Require.that(
        Set.copyOf(values).size() == values.size()
            && values.stream()
                .noneMatch(column -> node.columns().contains(column) || time.has(column)),
        settings.features() == null ? "data.target" : "data.features",
        "it names a column of " + table.file() + " that already plays another part",
        "Name each column of readings once");
    return Optional.of(of(node, values, stated));
  }

  private static LongColumns of(NodeColumns node, List<Integer> values, List<String> features) {
    return new LongColumns(node, List.of(new Slot(0, values)), features);
  }

  /** Numbers the times of a row's slots, from the stamp of its first. */
  int[] stamps(int first, Timestamps stamps) {
    return slots.stream()
        .mapToInt(slot -> slot.after() == 0 ? first : stamps.after(first, slot.after()))
        .toArray();
  }

  /** The columns of the first step's features. */
  List<Integer> values() {
    return slots.get(0).values();
  }

  /** Notes the columns of numbers that could be the target instead, or could mark stale rows. */
  void noteOthers(ReadingsTable table, List<Integer> used, DataSettings settings, ReadNotes notes) {
    int target = values().get(0);
    if (slots.size() > 1) {
      return;
    }
    List<Integer> others =
        table.where(
            column ->
                column != target
                    && !used.contains(column)
                    && !node.columns().contains(column)
                    && !table.name(column).isEmpty()
                    && !table.isIndex(column)
                    && !table.holdsWords(column));
    if (!others.isEmpty() && stated(settings).isEmpty()) {
      notes.tell(
          table.file(),
          "it also has numbers in "
              + Words.some(others.stream().map(table::name).toList())
              + "; data.target chooses the column to forecast");
    }
    Predicate<Integer> counts =
        column -> quantity(table, column).equals(Optional.of(Quantity.FLOW));
    if (!counts.test(target)) {
      others.stream().filter(counts).map(table::name).forEach(notes.countColumns()::add);
    }
  }

  /** The features that the settings name, the target first. */
  static List<String> stated(DataSettings settings) {
    List<String> features = settings.features();
    return Stream.concat(
            settings.namedTargets().stream(), features == null ? Stream.of() : features.stream())
        .distinct()
        .toList();
  }

  /** The nodes that no usual name tells. A label in words leaves a wide table wide. */
  private static NodeColumns shown(
      ReadingsTable table,
      TimeColumns time,
      List<Integer> keys,
      List<Integer> numbers,
      List<String> stated,
      boolean oneSite,
      boolean alone) {
    boolean repeat = time.repeat(table);
    // One site's file is named by its own name or its title, whatever else it says of its place.
    boolean ownName = oneSite && !alone && !repeat && table.layout() != KnownLayout.NPMRDS;
    if (ownName || table.layout() == KnownLayout.WEBTRIS) {
      return NodeColumns.NONE;
    }
    boolean perhapsWide = !oneSite && !repeat && numbers.size() > 1;
    List<Integer> offered =
        keys.stream()
            .filter(column -> !perhapsWide || !table.holdsWords(column))
            .filter(column -> stated.stream().noneMatch(table.name(column)::equalsIgnoreCase))
            .toList();
    NodeColumns node = NodeColumns.shown(table, time, offered, false);
    return oneSite && alone && !node.isEmpty()
        ? new NodeColumns(node.columns(), NodeColumns.Source.CELLS_IF_SEVERAL)
        : node;
  }

  /** Without flags, the calendar and the weather, unless nothing else is left. */
  private static List<Integer> readings(ReadingsTable table, List<Integer> columns) {
    Set<Integer> attributes = SideColumns.attributes(table, columns);
    List<Integer> left =
        columns.stream()
            .filter(
                column ->
                    quantity(table, column).isPresent()
                        || SideColumns.isSum(table, column)
                        || !(attributes.contains(column) || SideColumns.isContext(table, column)))
            .toList();
    return left.isEmpty() ? columns : left;
  }

  /** Whether the columns are quantities, where a wide table's are nodes. */
  private static boolean isOneSite(
      ReadingsTable table, List<Integer> all, List<String> stated, boolean alone) {
    long quantities =
        all.stream().flatMap(column -> quantity(table, column).stream()).distinct().count();
    List<Integer> columns = readings(table, all);
    boolean asked =
        !stated.isEmpty()
            && stated.stream()
                .allMatch(
                    name ->
                        table.find(name).isPresent()
                            || isSumOfLanes(table, columns, name)
                            || (stated.size() > 1 && mentioning(table, columns, name) == 1));
    if (columns.size() > 1 || all.isEmpty()) {
      // The calendar and the weather may have columns among them whose names do not tell.
      boolean amidContext =
          columns.stream().filter(column -> quantity(table, column).isPresent()).count() == 1
              && all.size() - columns.size() > columns.size();
      return quantities > 1 || table.layout() == KnownLayout.WEBTRIS || asked || amidContext;
    }
    int only = columns.get(0);
    boolean lone = all.stream().allMatch(column -> column == only || table.cells(column).isEmpty());
    return (!alone || !lone || (asked && all.size() > 1))
        && (asked || quantities == 1 || table.isCalled(only, ColumnNames.VALUE));
  }

  private static long mentioning(ReadingsTable table, List<Integer> columns, String feature) {
    return columns.stream()
        .flatMap(column -> SideColumns.measured(table, column).stream())
        .filter(told -> Quantity.named(feature).equals(Optional.of(told)))
        .count();
  }

  /** Whether all columns mention a quantity, and one is named only for this: "Flow (veh/h)". */
  private static boolean isSumOfLanes(ReadingsTable table, List<Integer> columns, String name) {
    return columns.size() > 1
        && columns.stream().anyMatch(column -> Quantity.alike(table.name(column), name))
        && columns.stream().allMatch(column -> Quantity.mentioned(table.name(column)).isPresent());
  }

  private static int target(ReadingsTable table, List<Integer> columns, DataSettings settings) {
    if (columns.isEmpty()) {
      throw table.top().error("there is no column of readings", "Add one, or set data.target");
    }
    List<Predicate<Integer>> tests = new ArrayList<>();
    Quantity stated = settings.quantity();
    for (Quantity wanted : stated == null ? PREFERRED : List.of(stated)) {
      tests.add(column -> table.keyword(column).equals(Words.keyword(Words.of(wanted))));
      tests.add(column -> quantity(table, column).equals(Optional.of(wanted)));
    }
    tests.add(column -> table.isCalled(column, ColumnNames.VALUE));
    for (Quantity wanted : stated == null ? PREFERRED : List.of(stated)) {
      tests.add(column -> SideColumns.measured(table, column).equals(Optional.of(wanted)));
    }
    tests.add(column -> true);
    int target =
        first(table, columns, tests, "the readings to forecast", "data.target").orElseThrow();
    if (stated != null
        && stated != Quantity.OTHER
        && quantity(table, target).orElse(stated) != stated) {
      throw table
          .top()
          .error(
              target,
              "data.quantity is "
                  + Words.of(stated)
                  + ", but the only readings are "
                  + table.label(target),
              "Correct data.quantity, or set data.target to confirm");
    }
    return target;
  }

  /** The column of that name, or else of that quantity. A lone "value" takes any name. */
  private static int feature(
      ReadingsTable table, List<Integer> columns, String name, DataSettings settings) {
    String key =
        name.equals(settings.target())
            ? "data.target"
            : settings.namedTargets().contains(name) ? FurtherTargets.KEY : "data.features";
    List<Predicate<Integer>> tests =
        List.of(
            column -> Quantity.alike(table.name(column), name),
            column ->
                Quantity.named(name).isPresent()
                    && Quantity.named(name).equals(SideColumns.measured(table, column))
                    && quantity(table, column).isEmpty(),
            column -> columns.size() == 1 && table.isCalled(column, ColumnNames.VALUE));
    return table
        .find(name)
        .or(() -> first(table, columns, tests, Words.quote(name), key))
        .orElseThrow(() -> table.lacks(key, name));
  }

  /** The column that passes the first test that any passes. Several are refused. */
  private static Optional<Integer> first(
      ReadingsTable table,
      List<Integer> columns,
      List<Predicate<Integer>> tests,
      String part,
      String key) {
    for (Predicate<Integer> test : tests) {
      List<Integer> passed = columns.stream().filter(test).toList();
      if (passed.size() > 1) {
        throw table.choice(passed, part, key);
      }
      if (!passed.isEmpty()) {
        return Optional.of(passed.get(0));
      }
    }
    return Optional.empty();
  }

  private static Optional<Quantity> quantity(ReadingsTable table, int column) {
    return Quantity.named(table.name(column));
  }
}
