package roadcast.datasets.internal.read.table;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Words;

/** Finds the nodes of long tables that may be none, or may be one. */
final class NodeDoubts {
  private static final Pattern TRIMMINGS = Pattern.compile("^0+(?=\\d)|\\.0*$");

  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?totals?|sum|all|average|mean");

  private NodeDoubts() {}

  /** Warns of rows whose node is written as missing, as a total or as a quantity. */
  static void warnOfStandIns(List<String> nodes, String file, ReadNotes notes) {
    List<String> found =
        nodes.stream()
            .filter(
                node ->
                    Double.isNaN(Cells.value(node))
                        || TOTAL.matcher(node).matches()
                        || Quantity.named(node).isPresent())
            .toList();
    if (!found.isEmpty()) {
      notes.warn(
          file,
          "its nodes include " + Words.some(found),
          "Remove those rows if they are totals, of another quantity, or of no known node");
    }
  }

  /** Warns of names such as 007, 7 and 7.0, which a spreadsheet makes of one another. */
  static void warnOfLookalikes(List<String> nodes, String file, ReadNotes notes) {
    Map<String, String> seen = new HashMap<>();
    for (String node : nodes) {
      String other =
          seen.put(TRIMMINGS.matcher(node.toLowerCase(Locale.ROOT)).replaceAll(""), node);
      if (other != null) {
        notes.warn(
            file,
            Words.quote(other) + " and " + Words.quote(node) + " are read as two nodes",
            "Spell them alike if they are one");
        return;
      }
    }
  }

  static boolean seldomTogether(Readings readings) {
    return IntStream.range(0, readings.steps())
        .allMatch(
            step ->
                IntStream.range(0, readings.nodes().size())
                        .filter(node -> !Float.isNaN(readings.value(0, node, step)))
                        .count()
                    <= readings.nodes().size() / 2);
  }
}
