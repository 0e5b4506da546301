package roadcast.datasets.internal.read.graph;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.CleanRows;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.support.Words;

/** Picks each node's row from a table of nodes. The rows of other nodes are not looked into. */
record NodeRows(String file, NodeNames nodes, ReadNotes notes) {
  /**
   * Reads the rows below any header, and gives one for each node, in the readings' order.
   *
   * @param id the column of the nodes' names; none if the rows are in the readings' order
   * @param used the columns that are read, in which the rows of one node must agree
   */
  List<Row> read(CleanRows rows, OptionalInt id, int... used) throws IOException {
    Map<String, Row> byId = new LinkedHashMap<>();
    int count = 0;
    for (Row row = rows.nextFilled(); row != null; row = rows.nextFilled()) {
      String name = id.isPresent() ? nodes.canonical(row.cell(id.getAsInt())) : "" + count;
      count++;
      Row earlier = byId.get(name);
      if (earlier == null || adds(row, earlier, used)) {
        byId.put(name, row);
      } else if (!adds(earlier, row, used) && (nodes.has(name) || !nodes.areNamed())) {
        throw row.error(
            "it lists node "
                + Words.quote(name)
                + " twice, at another place than on "
                + earlier.position(),
            "Keep the row that holds for the readings' period");
      }
    }
    if (count > byId.size()) {
      notes.tell(
          file,
          "it drops " + Words.count(count - byId.size(), "row") + " of nodes that come again");
    }
    int[] numbers =
        id.isPresent()
            ? nodes.matchAll(List.copyOf(byId.keySet()), file)
            : nodes.inOrder(count, file);
    return nodes.arrange(List.copyOf(byId.values()), numbers);
  }

  /** Whether a row says all that another does, and perhaps more. */
  private static boolean adds(Row row, Row other, int[] columns) {
    return Arrays.stream(columns)
        .allMatch(
            column -> {
              double value = Cells.value(other.cell(column));
              return Double.isNaN(value)
                  || (value == Cells.TEXT
                      ? row.cell(column).equals(other.cell(column))
                      : Cells.value(row.cell(column)) == value);
            });
  }

  /** Warns of the nodes without something, whose absence has a consequence. */
  void warnOfMissing(IntPredicate lacks, String what, String consequence) {
    List<String> lacking =
        IntStream.range(0, nodes.size())
            .filter(lacks)
            .mapToObj(nodes::name)
            .filter(nodes::isKept)
            .toList();
    if (!lacking.isEmpty()) {
      notes.warn(
          file,
          "it has no " + what + " for " + Words.listed(lacking, "node") + ", so " + consequence,
          "Fill them in, or leave those nodes out with data.exclude");
    }
  }
}
