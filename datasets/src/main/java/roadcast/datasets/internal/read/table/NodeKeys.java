package roadcast.datasets.internal.read.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * Checks, over all rows, that the columns that name the nodes are the right ones: that no other
 * column parts a node's rows, and that columns which were joined are all needed.
 */
final class NodeKeys {
  /**
   * A column explains the conflicts if neither they nor its changes are under this share of the
   * other.
   */
  private static final double LEAST_SHARE = 0.3;

  static final int FEW_CONFLICTS = 2;

  /** The watched cells of each node's first row. */
  private final Map<String, List<String>> firsts = new HashMap<>();

  private List<String> nodeNames = List.of();
  private List<String> keyNames = List.of();
  private List<Integer> watched = List.of();
  private boolean stated;
  private int readingsPerRow = 1;
  private @Nullable BadInputException tie;

  /** By further key, the readings for which it differs from their node's first. */
  private long[] changes = {};

  /** Starts on a table; {@code keys} are its columns that could part a node's rows. */
  void start(ReadingsTable table, LongColumns columns, List<Integer> keys) {
    NodeColumns node = columns.node();
    readingsPerRow = columns.slots().size();
    List<String> ownNodes = node.columns().stream().map(table::name).toList();
    List<String> ownKeys = keys.stream().map(table::name).toList();
    if (!ownNodes.equals(nodeNames) || !ownKeys.equals(keyNames)) {
      firsts.clear();
      nodeNames = ownNodes;
      keyNames = ownKeys;
      changes = new long[keys.size()];
    }
    stated = node.source() == NodeColumns.Source.SETTING;
    tie =
        node.source() != NodeColumns.Source.TIE
            ? null
            : table.choice(node.columns(), "the nodes", NodeColumns.KEY);
    watched =
        Stream.concat(keys.stream(), tie == null ? Stream.of() : node.columns().stream()).toList();
  }

  void add(String node, Row row) {
    if (watched.isEmpty()) {
      return;
    }
    List<String> first = firsts.get(node);
    if (first == null) {
      firsts.put(node, watched.stream().map(row::cell).toList());
      return;
    }
    for (int key = 0; key < changes.length; key++) {
      changes[key] += first.get(key).equals(row.cell(watched.get(key))) ? 0 : readingsPerRow;
    }
  }

  /** Refuses joined columns of which one would do, since each names the nodes differently. */
  void checkTie() {
    for (int part = changes.length; part < watched.size(); part++) {
      int at = part;
      if (tie != null
          && firsts.values().stream().map(row -> row.get(at)).distinct().count() == firsts.size()) {
        throw tie;
      }
    }
  }

  /**
   * Refuses to average the rows that another column tells apart. Where the setting left that column
   * out, it only warns, unless the merging has {@code failed} anyway.
   *
   * @param conflicts how many readings share a node and a time with a different one
   */
  void checkConflicts(long conflicts, boolean failed, String file, ReadNotes notes) {
    List<String> telling =
        IntStream.range(0, changes.length)
            .filter(key -> conflicts > FEW_CONFLICTS && conflicts >= LEAST_SHARE * changes[key])
            .filter(key -> changes[key] >= LEAST_SHARE * conflicts)
            .mapToObj(keyNames::get)
            .toList();
    if (telling.isEmpty()) {
      return;
    }
    String problem =
        "many of its rows share a node and a time, but differ in " + Words.some(telling);
    String remedy =
        "Set '"
            + NodeColumns.KEY
            + "="
            + Stream.concat(nodeNames.stream(), telling.stream()).collect(Collectors.joining("+"))
            + "' to tell them apart";
    Require.that(stated && !failed, file, problem, remedy);
    notes.warn(file, problem, remedy);
  }
}
