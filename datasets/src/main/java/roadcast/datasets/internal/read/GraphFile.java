package roadcast.datasets.internal.read;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.GraphSettings;
import roadcast.datasets.internal.GraphSettings.Kind;
import roadcast.datasets.internal.Words;
import roadcast.datasets.internal.read.GraphColumns.Role;

/** Tells which form a graph's file has, and reads it. */
final class GraphFile {
  /** The widest edge list or table of nodes without a header. */
  private static final int NARROW = 3;

  private final CsvRows rows;
  private final GraphSettings settings;
  private final NodeNames nodes;
  private final Notes notes;
  private final Weighing weighing;

  /** A graph, with the nodes' coordinates if the file gave them. */
  record Result(RoadGraph graph, List<Coordinates> coordinates) {}

  private GraphFile(CsvRows rows, GraphSettings settings, NodeNames nodes, Notes notes) {
    this.rows = rows;
    this.settings = settings;
    this.nodes = nodes;
    this.notes = notes;
    weighing = new Weighing(rows.file(), nodes.size(), settings, notes);
  }

  static Result read(Path file, GraphSettings settings, List<String> names, Notes notes) {
    NodeNames nodes = new NodeNames(names);
    Result result =
        Source.read(file, source -> new GraphFile(source.rows(), settings, nodes, notes).read());
    RoadGraph both = result.graph().undirected();
    List<String> isolated =
        IntStream.range(0, names.size())
            .filter(node -> both.firstEdge(node) == both.firstEdge(node + 1))
            .mapToObj(names::get)
            .toList();
    if (names.size() > 1 && !isolated.isEmpty()) {
      notes.warn(
          file.toString(),
          "no edge touches "
              + Words.count(isolated.size(), "node")
              + " ("
              + Words.some(isolated)
              + ")",
          "If there should be one, check the file, graph.sigma and graph.threshold");
    }
    return result;
  }

  private Result read() throws IOException {
    Row first = rows.first();
    GraphColumns columns = new GraphColumns(first, settings.columns());
    // Nodes may be named like columns, "start" or "u", in a matrix's header or a first edge.
    boolean namesNodes = first.cells().stream().filter(Cells::isText).allMatch(nodes::has);
    boolean header = !namesNodes || !settings.columns().equals(GraphSettings.DEFAULTS.columns());
    boolean edges = header && columns.has(Role.FROM) && columns.has(Role.TO);
    if (header
        && (columns.has(Role.LATITUDE) || columns.has(Role.LONGITUDE))
        && (!edges || settings.kind() == Kind.COORDINATES)) {
      rows.next();
      return places(NodeTable.of(columns, rows, nodes));
    }
    if (edges) {
      rows.next();
      return edges(EdgeList.of(columns, notes));
    }
    if (first.width() > NARROW || first.width() == 1 || isSmallMatrix()) {
      if (!namesNodes
          && first.cells().stream().noneMatch(nodes::has)
          && rows.peek(2).stream()
              .skip(1)
              .flatMap(row -> row.cells().stream().skip(1))
              .anyMatch(cell -> Cells.isText(cell) && !Pairs.isInfinity(cell))) {
        throw unknownHeader(first);
      }
      return new Result(weighing.pairs(Matrix.read(rows, nodes, notes), null), List.of());
    }
    String last = first.cell(first.width() - 1);
    if (Cells.isText(last)
        && !(first.width() == 2 && nodes.has(first.cell(0)))
        && !nodes.has(last)
        && !Pairs.isInfinity(last)) {
      throw unknownHeader(first);
    }
    String middle = first.cell(first.width() - 2);
    boolean degrees = Cells.isNumber(middle) && !Cells.isDigits(middle) && !nodes.couldBe(middle);
    return degrees || settings.kind() == Kind.COORDINATES
        ? places(NodeTable.plain(first.width()))
        : edges(EdgeList.plain(first.width()));
  }

  private Result places(NodeTable table) throws IOException {
    List<Coordinates> coordinates = table.read(rows, nodes, notes);
    return new Result(weighing.coordinates(coordinates), coordinates);
  }

  private Result edges(EdgeList list) throws IOException {
    if (list.value().isEmpty() && (settings.kind() == Kind.DISTANCES || settings.sigma() != null)) {
      throw new BadInputException(
          rows.file(),
          "it has no column of distances",
          "Set " + Role.VALUE.key() + ", or leave graph.kind and graph.sigma out");
    }
    return new Result(weighing.pairs(list.read(rows, nodes, notes), list.named()), List.of());
  }

  /** A matrix of two or three nodes is as narrow as an edge list. Its names or diagonal tell. */
  private boolean isSmallMatrix() throws IOException {
    List<Row> all = rows.peek(NARROW + 2);
    Row first = rows.first();
    int width = first.width();
    boolean corner = !nodes.couldBe(first.cell(0)) && !Cells.isNumber(first.cell(0));
    if (all.size() == width + (corner ? 0 : 1)
        && width == nodes.size() + (corner ? 1 : 0)
        && first.cells().stream().skip(corner ? 1 : 0).filter(nodes::has).distinct().count()
            == nodes.size()
        && (corner || hasEvenDiagonal(all.subList(1, all.size())))) {
      return true;
    }
    if (all.size() != width || !hasEvenDiagonal(all)) {
      return false;
    }
    if (width == NARROW && all.stream().allMatch(this::couldBeEdge)) {
      throw first.error(
          "it could start a matrix or a list of edges",
          "Add a header: the nodes' names, or from,to,weight");
    }
    return true;
  }

  private static boolean hasEvenDiagonal(List<Row> square) {
    return square.stream()
            .flatMap(row -> row.cells().stream())
            .allMatch(cell -> !Cells.isText(cell) || Pairs.isInfinity(cell))
        && IntStream.range(0, square.size())
                .mapToObj(i -> Cells.value(square.get(i).cell(i)))
                .distinct()
                .count()
            == 1;
  }

  private boolean couldBeEdge(Row row) {
    return nodes.couldBe(row.cell(0))
        && nodes.couldBe(row.cell(1))
        && !row.cell(0).equals(row.cell(1))
        && Cells.value(row.cell(2)) > 0;
  }

  private BadInputException unknownHeader(Row first) {
    return first.error(
        Words.some(first.cells()) + " are neither the readings' nodes nor known names of columns",
        "Set graph.columns.from and .to for a list of edges, or .node, .latitude and .longitude for coordinates");
  }
}
