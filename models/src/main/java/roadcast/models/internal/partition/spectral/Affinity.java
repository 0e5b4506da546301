package roadcast.models.internal.partition.spectral;

import java.util.Arrays;
import roadcast.datasets.RoadGraph;

/** The sparse matrix D^-1/2 W D^-1/2 of a connected graph. Its eigenvalues lie in [-1, 1]. */
final class Affinity {
  private final RoadGraph graph;
  private final double[] degrees;
  private final double[] entries;

  Affinity(RoadGraph undirected) {
    graph = undirected;
    degrees = new double[graph.nodes()];
    graph.forEachEdge((from, to, weight) -> degrees[from] += weight);
    entries = new double[graph.edges()];
    for (int node = 0; node < graph.nodes(); node++) {
      for (int edge = graph.firstEdge(node); edge < graph.firstEdge(node + 1); edge++) {
        entries[edge] = graph.weight(edge) / Math.sqrt(degrees[node] * degrees[graph.target(edge)]);
      }
    }
  }

  RoadGraph graph() {
    return graph;
  }

  int nodes() {
    return degrees.length;
  }

  /** The sum of the weights at a node. */
  double degree(int node) {
    return degrees[node];
  }

  /** One row's product with a vector. */
  double times(int node, double[] x) {
    double sum = 0;
    for (int edge = graph.firstEdge(node), end = graph.firstEdge(node + 1); edge < end; edge++) {
      sum += entries[edge] * x[graph.target(edge)];
    }
    return sum;
  }

  double[] times(double[] x) {
    double[] product = new double[x.length];
    Arrays.setAll(product, node -> times(node, x));
    return product;
  }
}
