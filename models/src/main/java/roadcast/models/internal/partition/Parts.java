package roadcast.models.internal.partition;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.linalg.Groups;

/** What the methods with a setting {@code parts} share. */
public final class Parts {
  /** The default number of parts. */
  public static final int DEFAULT = 8;

  private Parts() {}

  /** Refuses more parts than nodes. */
  public static void requireAtMost(int parts, int nodes) {
    Require.that(
        parts <= nodes,
        "partition.parts",
        parts + " subgraphs cannot be made of " + Words.count(nodes, "node"),
        "Give " + nodes + " or fewer");
  }

  /** The nodes of each connected component, the largest component first. */
  public static List<int[]> components(RoadGraph graph) {
    return Arrays.stream(Groups.of(graph.components()))
        .sorted(Comparator.comparingInt(nodes -> -nodes.length))
        .toList();
  }

  /**
   * Shares parts among groups of nodes in proportion to their sizes, by largest remainder. A small
   * group may get none.
   */
  public static int[] apportion(int parts, List<int[]> groups) {
    long total = groups.stream().mapToLong(group -> group.length).sum();
    long[] claims = groups.stream().mapToLong(group -> (long) parts * group.length).toArray();
    int[] shares = Arrays.stream(claims).mapToInt(claim -> (int) (claim / total)).toArray();
    IntStream.range(0, shares.length)
        .boxed()
        .sorted(Comparator.comparingLong(group -> -(claims[group] % total)))
        .limit(parts - Arrays.stream(shares).sum())
        .forEachOrdered(group -> shares[group]++);
    return shares;
  }

  /** The graph that a method cuts: undirected, and with weights of 1 unless it is weighted. */
  public static RoadGraph undirected(RoadGraph graph, boolean weighted) {
    if (weighted) {
      return graph.undirected();
    }
    RoadGraph.Builder plain = RoadGraph.builder(graph.nodes());
    graph.forEachEdge((from, to, weight) -> plain.add(from, to, 1).add(to, from, 1));
    return plain.build();
  }
}
