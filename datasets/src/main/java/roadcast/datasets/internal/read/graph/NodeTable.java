package roadcast.datasets.internal.read.graph;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.read.graph.GraphColumns.Role;
import roadcast.datasets.internal.read.rows.CleanRows;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.source.ReadNotes;

/** A table with each node's coordinates in a row, and perhaps its name. */
record NodeTable(OptionalInt node, int latitude, int longitude) {
  /** The two columns of a place. */
  record Degrees(int latitude, int longitude) {
    Coordinates of(Row row) {
      return new Coordinates(
          degrees(row, latitude, "latitude", 90), degrees(row, longitude, "longitude", 180));
    }

    /** Nothing if a number is missing. */
    Optional<Coordinates> given(Row row) {
      return Double.isNaN(row.number(latitude) + row.number(longitude))
          ? Optional.empty()
          : Optional.of(of(row));
    }
  }

  /** The columns that a header names. */
  static NodeTable of(GraphColumns columns, CleanRows rows, NodeNames nodes) throws IOException {
    int latitude = columns.require(Role.LATITUDE);
    int longitude = columns.require(Role.LONGITUDE);
    return new NodeTable(names(columns, rows, nodes, latitude, longitude), latitude, longitude);
  }

  /** The column of the nodes' names, which is none of those that are {@code taken}. */
  static OptionalInt names(GraphColumns columns, CleanRows rows, NodeNames nodes, int... taken)
      throws IOException {
    OptionalInt node = columns.find(Role.NODE);
    if (node.isPresent() || !nodes.areNamed() || columns.others(taken).length == 0) {
      return node;
    }
    // Matching by position would ignore names that may stand under another heading.
    List<Row> sample = rows.peek(nodes.size());
    return OptionalInt.of(
        Arrays.stream(columns.others(taken))
            .filter(column -> sample.stream().allMatch(row -> nodes.has(row.cell(column))))
            .findFirst()
            .orElseGet(() -> columns.require(Role.NODE)));
  }

  /** Perhaps a name, then latitude and longitude, without a header. */
  static NodeTable plain(int width) {
    return new NodeTable(width > 2 ? OptionalInt.of(0) : OptionalInt.empty(), width - 2, width - 1);
  }

  /** Reads the rows below any header, and gives each node's place, which most must have. */
  List<Optional<Coordinates>> read(CleanRows rows, NodeNames nodes, ReadNotes notes)
      throws IOException {
    notes.tell(
        rows.file(),
        "it is a table of nodes, with latitude in column "
            + (latitude + 1)
            + " and longitude in column "
            + (longitude + 1));
    NodeRows table = new NodeRows(rows.file(), nodes, notes);
    List<Row> own = table.read(rows, node, latitude, longitude);
    Degrees degrees = new Degrees(latitude, longitude);
    boolean most =
        2 * own.stream().map(degrees::given).flatMap(Optional::stream).count() > own.size();
    List<Optional<Coordinates>> places =
        own.stream().map(row -> most ? degrees.given(row) : Optional.of(degrees.of(row))).toList();
    table.warnOfMissing(
        at -> places.get(at).isEmpty(), "coordinates", "those get no edges, and there is no map");
    return places;
  }

  private static double degrees(Row row, int column, String axis, int most) {
    double value = row.requiredNumber(column);
    if (Math.abs(value) > most) {
      throw row.error(
          column,
          row.cell(column) + " is no " + axis,
          "Give degrees from -" + most + " to " + most + ", and check which column is which");
    }
    return value;
  }
}
