package roadcast.models.internal.partition;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.read.rows.CleanRows;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Partition;
import roadcast.models.Partition.Member;

/** Reads what {@link PartitionFile} writes, or what gpmetis does: a part a line, in node order. */
final class PartitionReader {
  /** Lets memberships be rounded to two decimals, as in 0.33, 0.33, 0.33. */
  private static final double ROUNDING = 0.025;

  private static final String FORMS =
      "Start with the header node,part,membership, or give one subgraph number a line, as gpmetis does";

  private PartitionReader() {}

  static Partition read(Path file, List<String> names) {
    List<Row> rows = CleanRows.readAll(file);
    if (rows.isEmpty()) {
      throw new BadInputException(file.toString(), "it is empty", FORMS);
    }
    boolean numbersOnly = rows.get(0).cells().size() == 1 && rows.get(0).isNumber(0);
    return numbersOnly ? byPosition(rows, names.size()) : byName(file, rows, names);
  }

  private static Partition byPosition(List<Row> rows, int nodes) {
    if (rows.size() != nodes) {
      throw rows.get(Math.min(nodes, rows.size() - 1))
          .error(
              "the file has "
                  + Words.count(rows.size(), "subgraph number")
                  + ", but the readings have "
                  + Words.count(nodes, "node"),
              "Give one line for each node, in the order of the readings");
    }
    // The bound keeps a list of station ids from passing for one part per node.
    return Partition.of(rows.stream().mapToInt(row -> part(row, 0, nodes)).toArray());
  }

  private static Partition byName(Path file, List<Row> rows, List<String> names) {
    Columns columns = Columns.of(rows.get(0));
    Map<String, List<Row>> rowsByName = new LinkedHashMap<>();
    names.forEach(name -> rowsByName.put(name.strip(), new ArrayList<>()));
    Map<String, List<Row>> rowsByCell = new LinkedHashMap<>(rowsByName);
    names.forEach(
        name ->
            rowsByCell.put(
                CsvFields.asText(name).strip(), requireNonNull(rowsByName.get(name.strip()))));
    for (Row row : rows.subList(1, rows.size())) {
      String name = row.cells().get(columns.node());
      List<Row> own = rowsByCell.get(name);
      if (own == null) {
        throw row.error(
            "the readings have no node " + Words.quote(name) + "; theirs are " + Words.some(names),
            "Remove the row, or spell the node as the readings do");
      }
      own.add(row);
    }
    List<Member> members = new ArrayList<>();
    List<String> absent = new ArrayList<>();
    for (int node = 0; node < names.size(); node++) {
      List<Row> own = requireNonNull(rowsByName.get(names.get(node).strip()));
      if (own.isEmpty()) {
        absent.add(names.get(node));
      } else {
        members.addAll(members(node, own, columns));
      }
    }
    if (!absent.isEmpty()) {
      throw new BadInputException(
          file.toString(),
          "it misses " + Words.count(absent.size(), "node") + ": " + Words.some(absent),
          "Add a row for every node of the readings");
    }
    return Partition.of(names.size(), members);
  }

  /** One node's rows: their parts differ, and their memberships sum to 1. */
  private static List<Member> members(int node, List<Row> rows, Columns columns) {
    Row first = rows.get(0);
    String name = Words.quote(first.cells().get(columns.node()));
    Map<Integer, Member> members = new LinkedHashMap<>();
    double total = 0;
    for (Row row : rows) {
      int part = part(row, columns.part(), Integer.MAX_VALUE);
      Member member = new Member(node, part, membership(row, columns.membership()));
      total += member.membership();
      if (members.put(part, member) != null || total > 1 + ROUNDING) {
        throw row.error(
            "it repeats node " + name + " of line " + first.line(),
            "List a node once, or in different subgraphs with memberships that sum to 1");
      }
    }
    if (total < 1 - ROUNDING) {
      throw first.error(
          "the memberships of node " + name + " sum to " + Words.number(total),
          "Make them sum to 1");
    }
    return List.copyOf(members.values());
  }

  private static int part(Row row, int column, int most) {
    double part = row.isNumber(column) ? row.number(column) : -1;
    if (part < 0 || part > most || part != Math.rint(part)) {
      throw row.error(
          Words.quote(row.cells().get(column)) + " is no subgraph number",
          "Number the subgraphs with whole numbers from 0");
    }
    return (int) part;
  }

  private static double membership(Row row, OptionalInt column) {
    if (column.isEmpty()) {
      return 1;
    }
    int at = column.getAsInt();
    double membership = row.isNumber(at) ? row.number(at) : 0;
    if (membership <= 0 || membership > 1) {
      throw row.error(
          Words.quote(row.cells().get(at)) + " is no membership",
          "Give a number above 0 and at most 1");
    }
    return membership;
  }

  private record Columns(int node, int part, OptionalInt membership) {
    static Columns of(Row header) {
      return new Columns(
          require(header, "node"), require(header, "part"), find(header, "membership"));
    }

    private static int require(Row header, String name) {
      return find(header, name)
          .orElseThrow(() -> header.error("no column is named '" + name + "'", FORMS));
    }

    private static OptionalInt find(Row header, String name) {
      int[] columns = header.columnsNamed(name::equals).toArray();
      if (columns.length > 1) {
        throw header.error("several columns are named '" + name + "'", "Keep one of them");
      }
      return Arrays.stream(columns).findFirst();
    }
  }
}
