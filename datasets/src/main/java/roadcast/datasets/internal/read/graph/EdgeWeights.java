package roadcast.datasets.internal.read.graph;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.settings.GraphSettings.Kind;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** Turns what a graph's file holds into weights, and says how. */
record EdgeWeights(String file, int nodes, GraphSettings settings, ReadNotes notes) {
  /** With fewer edges per node than this, distances are taken for direct connections. */
  private static final int DIRECT_EDGES_PER_NODE = 4;

  /**
   * Weighs the values of a matrix or an edge list.
   *
   * @param named what the file's own header says that they are
   */
  RoadGraph pairs(PairValues pairs, @Nullable Kind named) {
    Kind kind = settings.kind();
    if (kind == null) {
      kind = settings.sigma() != null ? Kind.DISTANCES : requireNonNullElse(named, Kind.WEIGHTS);
    }
    Require.that(
        kind != Kind.LINKS,
        file,
        "it holds edges, but graph.kind asks for a table of links",
        "Leave that setting out, or give a table with a header");
    if (kind == Kind.COORDINATES || settings.neighbours() != null) {
      throw new BadInputException(
          file,
          "it holds edges, but "
              + (kind == Kind.COORDINATES ? "graph.kind" : "graph.neighbours")
              + " asks for coordinates",
          "Leave that setting out, or give a table of nodes");
    }
    return kind == Kind.DISTANCES ? distances(pairs) : weights(pairs, named);
  }

  /** Links nearby nodes. Without a sigma of the user's, a number of neighbours keeps it sparse. */
  RoadGraph coordinates(List<Coordinates> coordinates) {
    Kind kind = settings.kind();
    if (kind != null && kind != Kind.COORDINATES) {
      throw new BadInputException(
          file,
          "it holds coordinates, but graph.kind is " + Words.of(kind),
          "Set graph.kind=coordinates");
    }
    GeoPoints points = new GeoPoints(coordinates);
    DistanceKernel kernel = DistanceKernel.selective(points.distances(), settings);
    int most =
        requireNonNullElse(
            settings.neighbours(),
            settings.sigma() == null ? GraphSettings.DEFAULT_NEIGHBOURS : nodes);
    RoadGraph graph = points.nearest(most, kernel);
    notes.tell(
        file,
        "straight-line distances in metres, with "
            + kernel
            + ", give "
            + Words.count(graph.edges(), "edge")
            + (most < nodes ? ", at most " + most + " from a node (graph.neighbours)" : ""));
    return graph;
  }

  /** The same among the nodes that have a place. */
  RoadGraph placed(List<Optional<Coordinates>> places) {
    int[] known = IntStream.range(0, nodes).filter(node -> places.get(node).isPresent()).toArray();
    RoadGraph.Builder graph = RoadGraph.builder(nodes);
    coordinates(places.stream().flatMap(Optional::stream).toList())
        .forEachEdge((from, to, weight) -> graph.add(known[from], known[to], weight));
    return graph.build();
  }

  private RoadGraph distances(PairValues pairs) {
    if (pairs.loops().count() == nodes
        && pairs.loops().allMatch(value -> value == 1)
        && pairs.all().allMatch(value -> value <= 1)) {
      throw new BadInputException(
          file,
          "its values look like weights, not distances: each node is 1 from itself",
          "Set graph.kind=weights, and leave graph.sigma out");
    }
    long listed = pairs.between().count();
    boolean direct = listed < (long) DIRECT_EDGES_PER_NODE * nodes;
    DistanceKernel kernel =
        direct
            ? DistanceKernel.inclusive(pairs.between().toArray(), settings)
            : DistanceKernel.selective(pairs.all().toArray(), settings);
    RoadGraph graph = pairs.toGraph(nodes, kernel::weight);
    notes.tell(
        file,
        "its values are distances"
            + (direct ? " of direct connections (under four a node)" : "")
            + "; "
            + kernel
            + " keep "
            + kept(graph, listed));
    return graph;
  }

  private RoadGraph weights(PairValues pairs, @Nullable Kind named) {
    Require.that(
        settings.sigma() == null,
        "graph.sigma",
        "it applies to distances, but graph.kind is weights",
        "Leave it out, or set graph.kind=distances");
    double largest = pairs.between().max().orElse(0);
    String remedy = "Set graph.kind=distances; if they are weights, ";
    if (named == Kind.DISTANCES) {
      throw new BadInputException(
          file,
          "its header calls the values distances, but graph.kind is weights",
          remedy + "name their column weight");
    }
    if (named == null && largest > 1) {
      throw new BadInputException(
          file,
          "its values reach "
              + Words.number(largest)
              + ", so they look like distances, not weights",
          remedy + "scale them to at most 1");
    }
    long listed = pairs.between().filter(value -> value > 0).count();
    if (named == null && settings.kind() == null && looksLikeScaledDistances(pairs, listed)) {
      throw new BadInputException(
          file,
          "its values look like distances: they link every pair, and each node is 0 from itself",
          remedy + "set graph.kind=weights");
    }
    double threshold = requireNonNullElse(settings.threshold(), 0.0);
    RoadGraph graph = pairs.toGraph(nodes, value -> (float) value < (float) threshold ? 0 : value);
    notes.tell(
        file,
        "its values are weights; threshold "
            + Words.number(threshold)
            + " keeps "
            + kept(graph, listed));
    return graph;
  }

  private boolean looksLikeScaledDistances(PairValues pairs, long listed) {
    return nodes > DIRECT_EDGES_PER_NODE
        && listed > 0.9 * nodes * (nodes - 1)
        && pairs.loops().max().orElse(1) == 0
        && pairs.between().anyMatch(value -> value > 0 && value < 1);
  }

  private static String kept(RoadGraph graph, long listed) {
    return Words.count(graph.edges(), "edge") + " of " + Words.count(listed, "pair");
  }
}
