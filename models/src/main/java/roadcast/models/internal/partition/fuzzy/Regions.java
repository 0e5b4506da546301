package roadcast.models.internal.partition.fuzzy;

import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import roadcast.datasets.RoadGraph;
import roadcast.models.internal.partition.Parts;

/**
 * The connected pieces of a network that are clustered one by one, so that the many small clusters
 * of one do not force large clusters on the others.
 */
final class Regions {
  private Regions() {}

  /**
   * The graph's components, except that a stretch of nodes that cannot be compared with any
   * neighbour stands apart once it has half the nodes of a cluster of the given size.
   */
  static List<int[]> of(RoadGraph undirected, Distances distances, int size) {
    boolean[] unknown = new boolean[undirected.nodes()];
    for (int node = 0; node < unknown.length; node++) {
      int from = node;
      unknown[node] =
          IntStream.range(undirected.firstEdge(node), undirected.firstEdge(node + 1))
              .allMatch(edge -> Double.isNaN(distances.between(from, undirected.target(edge))));
    }
    boolean[] apart = new boolean[unknown.length];
    for (int[] stretch : components(undirected, (a, b) -> unknown[a] && unknown[b])) {
      for (int node : stretch) {
        apart[node] = stretch.length > 1 && 2 * stretch.length >= size;
      }
    }
    return components(undirected, (a, b) -> apart[a] == apart[b]);
  }

  private static List<int[]> components(RoadGraph graph, BiPredicate<Integer, Integer> kept) {
    RoadGraph.Builder rest = RoadGraph.builder(graph.nodes());
    graph.forEachEdge((from, to, weight) -> rest.add(from, to, kept.test(from, to) ? weight : 0));
    return Parts.components(rest.build());
  }
}
