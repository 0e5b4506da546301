package roadcast.datasets.internal.covariates;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.internal.read.rows.Cells;

/** Finds the readings' nodes by their names in another table, such as one of covariates. */
public final class NodeLookup {
  /** What a spreadsheet or a table of floats makes of an id: 0042 as 42, and 42 as 42.0. */
  private static final Pattern PADDING = Pattern.compile("^0+(?=\\d)|(?<=\\d)\\.0+$");

  private static final Pattern ALL = Pattern.compile("(?i)\\*|all|alle|network");
  private static final Pattern BETWEEN_NODES = Pattern.compile("\\s*[;,|]\\s*");

  private final Map<String, Integer> network = new HashMap<>();

  /** Nodes that were left out of the readings are numbered after the others. */
  NodeLookup(CovariateFrame frame) {
    this(Stream.concat(frame.nodes().stream(), frame.allNodes().stream()).distinct().toList());
  }

  public NodeLookup(List<String> names) {
    for (int node = 0; node < names.size(); node++) {
      network.merge(loosely(names.get(node)), node, (one, other) -> CovariateRows.UNKNOWN);
    }
    IntStream.range(0, names.size()).forEach(node -> network.put(names.get(node), node));
  }

  private static String loosely(String name) {
    return PADDING.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  boolean has(String name) {
    return node(name) >= 0;
  }

  /** A name's place among the nodes; negative if it has none. */
  public int node(String name) {
    Integer exact = network.get(name);
    return exact != null ? exact : network.getOrDefault(loosely(name), CovariateRows.UNKNOWN);
  }

  /** A name's node, or {@link CovariateRows#EVERYWHERE} or {@link CovariateRows#UNKNOWN}. */
  int place(String name) {
    int node = node(name);
    return node < 0 && (Double.isNaN(Cells.value(name)) || ALL.matcher(name).matches())
        ? CovariateRows.EVERYWHERE
        : node;
  }

  /** The name in a cell, or the several that it lists, as roadworks may. */
  List<String> names(String cell) {
    if (has(cell)) {
      return List.of(cell);
    }
    List<String> listed =
        BETWEEN_NODES.splitAsStream(cell).filter(name -> !name.isEmpty()).distinct().toList();
    return listed.stream().anyMatch(this::has) ? listed : List.of(cell);
  }
}
