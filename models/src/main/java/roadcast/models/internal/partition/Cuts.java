package roadcast.models.internal.partition;

import java.util.Arrays;
import java.util.BitSet;
import roadcast.datasets.RoadGraph;
import roadcast.models.Partition;

/** Measures what a partition severs. */
public final class Cuts {
  private Cuts() {}

  /** The number of edges whose ends share no part; an edge and its reverse count as one. */
  public static int edges(RoadGraph graph, Partition partition) {
    RoadGraph undirected = graph.undirected();
    BitSet kept = new BitSet(undirected.edges());
    int[] lastPart = new int[graph.nodes()];
    Arrays.fill(lastPart, -1);
    for (int part = 0; part < partition.size(); part++) {
      int[] nodes = partition.nodesOf(part);
      for (int node : nodes) {
        lastPart[node] = part;
      }
      for (int node : nodes) {
        for (int edge = undirected.firstEdge(node); edge < undirected.firstEdge(node + 1); edge++) {
          if (lastPart[undirected.target(edge)] == part) {
            kept.set(edge);
          }
        }
      }
    }
    return (undirected.edges() - kept.cardinality()) / 2;
  }
}
