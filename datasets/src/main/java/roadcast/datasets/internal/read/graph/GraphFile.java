package roadcast.datasets.internal.read.graph;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.read.graph.GraphColumns.Role;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.CleanRows;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.GraphSettings.Kind;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Tells which form a graph's file has, and reads it. */
public final class GraphFile {
  /** The widest edge list or table of nodes without a header. */
  private static final int NARROW = 3;

  private final Path file;
  private final CleanRows rows;
  private final GraphSettings settings;
  private final NodeNames nodes;
  private final ReadNotes notes;
  private final EdgeWeights weights;

  /**
   * A graph, with the nodes' coordinates if the file gave them.
   *
   * @param graph null if the file lacks what would make one, which has been warned of
   */
  public record Result(@Nullable RoadGraph graph, List<Coordinates> coordinates) {
    /** A map needs every node's place. */
    static Result of(RoadGraph graph, List<Optional<Coordinates>> places) {
      List<Coordinates> known = places.stream().flatMap(Optional::stream).toList();
      return new Result(graph, known.size() == places.size() ? known : List.of());
    }
  }

  private GraphFile(
      Path file, CleanRows rows, GraphSettings settings, NodeNames nodes, ReadNotes notes) {
    this.file = file;
    this.rows = rows;
    this.settings = settings;
    this.nodes = nodes;
    this.notes = notes;
    weights = new EdgeWeights(rows.file(), nodes.size(), settings, notes);
  }

  public static Result read(
      Path file, GraphSettings settings, List<String> names, NodeNaming naming, ReadNotes notes) {
    return read(file, settings, names, name -> true, naming, notes);
  }

  /** The same, with warnings only of the nodes that will be {@code kept}. */
  public static Result read(
      Path file,
      GraphSettings settings,
      List<String> names,
      Predicate<String> kept,
      NodeNaming naming,
      ReadNotes notes) {
    NodeNames nodes = new NodeNames(names, kept, naming, notes);
    Result result =
        InputFile.read(
            file,
            source -> {
              Optional<PairValues> matrix =
                  new ArrayGraph(source.name(), nodes, notes).read(source);
              if (matrix.isEmpty()) {
                CleanRows rows = new CleanRows(source, nodes::hasExactly);
                Result table = new GraphFile(file, rows, settings, nodes, notes).read();
                rows.warnOfDoubts(notes);
                return table;
              }
              EdgeWeights weights = new EdgeWeights(source.name(), nodes.size(), settings, notes);
              return new Result(weights.pairs(matrix.get(), null), List.of());
            });
    if (result.graph() != null) {
      warnOfIsolated(result.graph(), names, kept, file, notes);
    }
    return result;
  }

  private static void warnOfIsolated(
      RoadGraph graph, List<String> names, Predicate<String> kept, Path file, ReadNotes notes) {
    RoadGraph both = graph.undirected();
    List<String> isolated =
        IntStream.range(0, names.size())
            .filter(
                node ->
                    IntStream.range(both.firstEdge(node), both.firstEdge(node + 1))
                        .noneMatch(edge -> kept.test(names.get(both.target(edge)))))
            .mapToObj(names::get)
            .filter(kept)
            .toList();
    if (names.stream().filter(kept).count() > 1 && !isolated.isEmpty()) {
      notes.warn(
          file.toString(),
          "no edge touches " + Words.listed(isolated, "node"),
          "If there should be one, check the file, graph.sigma and graph.threshold");
    }
  }

  private Result read() throws IOException {
    Row first = rows.first();
    if (!nodes.has(first.cell(0))) {
      first.refuseTitle();
    }
    // Nodes may be named like columns, "start" or "u", in a matrix's header or a first edge.
    boolean otherWords =
        first.cells().stream().anyMatch(cell -> PairValues.isWord(cell) && !nodes.has(cell));
    if (otherWords || !settings.columns().equals(GraphSettings.DEFAULTS.columns())) {
      Optional<Result> table = underHeader(new GraphColumns(first, settings.columns()));
      if (table.isPresent()) {
        return table.get();
      }
    }
    if (first.width() > NARROW || first.width() == 1 || isSmallMatrix()) {
      if (first.cells().stream()
              .skip(1)
              .allMatch(cell -> PairValues.isWord(cell) && !nodes.has(cell))
          && hasWordsBelow()) {
        throw unknownHeader(first);
      }
      return new Result(weights.pairs(MatrixTable.read(rows, nodes, notes), null), List.of());
    }
    if (first.cells().stream().noneMatch(cell -> nodes.has(cell) || Cells.isNumber(cell))) {
      throw unknownHeader(first);
    }
    return settings.kind() == Kind.COORDINATES || hasLatitudes()
        ? places(NodeTable.plain(first.width()))
        : edges(EdgeList.plain(first.width()));
  }

  /** Nothing if the first row names no known columns. */
  private Optional<Result> underHeader(GraphColumns columns) throws IOException {
    LibCityGraph libCity = new LibCityGraph(file, nodes, notes);
    if (LibCityGraph.isRel(columns)) {
      rows.next();
      return Optional.of(libCity.rel(columns, rows, settings));
    }
    if (LibCityGraph.isGeo(columns) && settings.kind() != Kind.LINKS) {
      rows.next();
      return Optional.of(nearest(libCity.geo(columns, rows)));
    }
    Optional<LinkColumns> links = LinkColumns.find(columns, rows, nodes, settings);
    if (links.isPresent()) {
      rows.next();
      return Optional.of(links(LinkTable.read(links.get(), columns, rows, nodes, notes)));
    }
    boolean edges = columns.has(Role.FROM) && columns.has(Role.TO);
    boolean places = columns.has(Role.LATITUDE) || columns.has(Role.LONGITUDE);
    Optional<Carriageways> roads = edges ? Optional.empty() : Carriageways.find(columns);
    if (roads.isPresent() && roads.get().areFilled(rows, nodes)) {
      if (!places || !asksForNearest()) {
        rows.next();
        return Optional.of(roads.get().read(rows, nodes, weights, notes));
      }
      if (settings.kind() == null) {
        notes.warn(
            rows.file(),
            "with graph.sigma or graph.neighbours, edges join the nearest stations, also across a road",
            "Leave those out for edges along each carriageway, or set graph.kind=coordinates to confirm");
      }
    }
    if (!edges && !places) {
      return Optional.empty();
    }
    rows.next();
    return Optional.of(
        places && (!edges || settings.kind() == Kind.COORDINATES)
            ? places(NodeTable.of(columns, rows, nodes))
            : edges(EdgeList.of(columns, rows, settings, notes)));
  }

  private boolean asksForNearest() {
    return settings.kind() == null
        ? settings.sigma() != null || settings.neighbours() != null
        : settings.kind() == Kind.COORDINATES;
  }

  /** Whether the second row has text where a matrix has only numbers. */
  private boolean hasWordsBelow() throws IOException {
    return rows.peek(2).stream()
        .skip(1)
        .flatMap(row -> row.cells().stream().skip(1))
        .anyMatch(PairValues::isWord);
  }

  /** Whether the last column but one holds fractions, where an edge list has nodes. */
  private boolean hasLatitudes() throws IOException {
    return rows.peek(NARROW).stream()
        .map(row -> row.cell(row.width() - 2))
        .anyMatch(
            cell -> Cells.isNumber(cell) && !nodes.couldBe(cell) && Cells.value(cell) % 1 != 0);
  }

  private Result places(NodeTable table) throws IOException {
    List<Optional<Coordinates>> places = table.read(rows, nodes, notes);
    return Result.of(weights.placed(places), places);
  }

  private Result nearest(List<Coordinates> coordinates) {
    Require.that(
        !coordinates.isEmpty(),
        rows.file(),
        "it does not give every node's coordinates",
        "Fill them in, or give a file of edges or links");
    return new Result(weights.coordinates(coordinates), coordinates);
  }

  private Result edges(EdgeList list) throws IOException {
    return new Result(list.graph(rows, nodes, settings, notes), List.of());
  }

  private Result links(LinkTable table) {
    if (settings.kind() == Kind.COORDINATES) {
      return nearest(table.middles());
    }
    Require.that(
        (settings.kind() == null || settings.kind() == Kind.LINKS)
            && settings.sigma() == null
            && settings.threshold() == null
            && settings.neighbours() == null
            && settings.columns().value() == null,
        rows.file(),
        "it is a table of links, whose edges all weigh 1",
        "Set graph.kind=links, without graph.sigma, graph.threshold, graph.neighbours and graph.columns.value");
    return new Result(table.lineGraph().orElse(null), table.middles());
  }

  /** A matrix of two or three nodes is as narrow as an edge list. Its names or diagonal tell. */
  private boolean isSmallMatrix() throws IOException {
    List<Row> all = rows.peek(NARROW + 2);
    Row first = rows.first();
    int width = first.width();
    boolean corner = !nodes.couldBe(first.cell(0)) && !first.isNumber(0);
    if (all.size() == width + (corner ? 0 : 1)
        && width == nodes.size() + (corner ? 1 : 0)
        && first.cells().stream().skip(corner ? 1 : 0).filter(nodes::has).distinct().count()
            == nodes.size()
        && (corner || (!hasWordsBelow() && hasEvenDiagonal(all.subList(1, all.size()))))) {
      return true;
    }
    if (all.size() != width
        || settings.kind() == Kind.COORDINATES
        || all.stream().flatMap(row -> row.cells().stream()).anyMatch(PairValues::isWord)) {
      return false;
    }
    boolean even = hasEvenDiagonal(all);
    boolean ids =
        all.stream().allMatch(row -> nodes.couldBe(row.cell(0)) && nodes.couldBe(row.cell(1)));
    if (!ids) {
      boolean listsNodes =
          all.stream().map(row -> row.cell(0)).filter(nodes::has).distinct().count()
              == nodes.size();
      return even || (width == nodes.size() && !listsNodes);
    }
    boolean edges = all.stream().allMatch(GraphFile::isProperEdge);
    if (width == NARROW && width == nodes.size() && even == edges) {
      throw first.error(
          "it could start a matrix or a list of edges",
          "Add a header: the nodes' names, or from,to,weight");
    }
    return even && (width == nodes.size() || !edges);
  }

  private static boolean hasEvenDiagonal(List<Row> square) {
    return IntStream.range(0, square.size())
            .mapToObj(i -> Cells.value(square.get(i).cell(i)))
            .distinct()
            .count()
        == 1;
  }

  private static boolean isProperEdge(Row row) {
    return !row.cell(0).equals(row.cell(1))
        && (row.width() < NARROW || Cells.value(row.cell(2)) > 0);
  }

  private BadInputException unknownHeader(Row first) {
    return first.error(
        Words.some(first.cells()) + " are neither the readings' nodes nor known names of columns",
        "Set graph.columns.from and .to for edges or links, or .node, .latitude and .longitude for coordinates");
  }
}
