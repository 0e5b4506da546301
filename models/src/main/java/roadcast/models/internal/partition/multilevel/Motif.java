package roadcast.models.internal.partition.multilevel;

import roadcast.datasets.RoadGraph;

/** A connected pattern on four nodes. An instance may have further edges among its nodes. */
public enum Motif {
  /** A ring, such as a city block. */
  CYCLE,
  /** Four nodes in a row. */
  PATH,
  /** A node with three neighbours. */
  STAR;

  /** The edges that lie in an instance, each weighted by the number of instances that use it. */
  RoadGraph graph(RoadGraph undirected) {
    int nodes = undirected.nodes();
    // The walks of two steps that leave a node and do not return to it.
    long[] onward = new long[nodes];
    undirected.forEachEdge((from, to, weight) -> onward[from] += degree(undirected, to) - 1);
    RoadGraph.Builder motifs = RoadGraph.builder(nodes);
    int[] shared = new int[nodes];
    for (int u = 0; u < nodes; u++) {
      countShared(undirected, u, shared, 1);
      for (int edge = undirected.firstEdge(u); edge < undirected.firstEdge(u + 1); edge++) {
        int v = undirected.target(edge);
        long atU = degree(undirected, u) - 1L;
        long atV = degree(undirected, v) - 1L;
        long instances =
            switch (this) {
              case CYCLE -> cycles(undirected, u, v, shared);
              // As the middle edge or either end edge; each way counts a triangle once too often.
              case PATH -> atU * atV + (onward[v] - atU) + (onward[u] - atV) - 3L * shared[v];
              case STAR -> (atU * (atU - 1) + atV * (atV - 1)) / 2;
            };
        motifs.add(u, v, (float) instances);
      }
      countShared(undirected, u, shared, -1);
    }
    return motifs.build();
  }

  /** Adds, or takes away again, the number of neighbours that each node shares with u. */
  private static void countShared(RoadGraph graph, int u, int[] shared, int sign) {
    for (int edge = graph.firstEdge(u); edge < graph.firstEdge(u + 1); edge++) {
      int v = graph.target(edge);
      for (int next = graph.firstEdge(v); next < graph.firstEdge(v + 1); next++) {
        shared[graph.target(next)] += sign;
      }
    }
  }

  /** A cycle u, v, w, x closes through each neighbour x, other than v, that w shares with u. */
  private static long cycles(RoadGraph graph, int u, int v, int[] shared) {
    long cycles = 0;
    for (int edge = graph.firstEdge(v); edge < graph.firstEdge(v + 1); edge++) {
      int w = graph.target(edge);
      cycles += w == u ? 0 : shared[w] - 1;
    }
    return cycles;
  }

  private static int degree(RoadGraph graph, int node) {
    return graph.firstEdge(node + 1) - graph.firstEdge(node);
  }
}
