package roadcast.models.internal.partition;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import roadcast.datasets.RoadGraph;
import roadcast.models.Partition;

/** Small graphs, and ways to look at their partitions. */
public final class Graphs {
  private Graphs() {}

  /** Directed edges of weight 1, given as from, to, from, to and so on. */
  public static RoadGraph of(int nodes, int... ends) {
    RoadGraph.Builder graph = RoadGraph.builder(nodes);
    for (int i = 0; i < ends.length; i += 2) {
      graph.add(ends[i], ends[i + 1], 1);
    }
    return graph.build();
  }

  /** The pairs i &lt; j that pass a test, as directed edges of weight 1. */
  public static RoadGraph where(int nodes, BiPredicate<Integer, Integer> joined) {
    RoadGraph.Builder graph = RoadGraph.builder(nodes);
    for (int j = 0; j < nodes; j++) {
      for (int i = 0; i < j; i++) {
        graph.add(i, j, joined.test(i, j) ? 1 : 0);
      }
    }
    return graph.build();
  }

  public static RoadGraph chain(int nodes) {
    return where(nodes, (i, j) -> j == i + 1);
  }

  public static RoadGraph grid(int rows, int columns) {
    return where(rows * columns, (i, j) -> j == i + columns || (j == i + 1 && j % columns > 0));
  }

  /** Directed, and weighted over many orders of magnitude. */
  public static RoadGraph random(int nodes, int edges, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    RoadGraph.Builder graph = RoadGraph.builder(nodes);
    for (int edge = 0; edge < edges; edge++) {
      float weight = (float) Math.pow(10, random.nextDouble(-12, 3));
      graph.add(random.nextInt(nodes), random.nextInt(nodes), weight);
    }
    return graph.build();
  }

  /** The nodes of each part. */
  public static List<List<Integer>> parts(Partition partition) {
    return IntStream.range(0, partition.size())
        .mapToObj(part -> Arrays.stream(partition.nodesOf(part)).boxed().toList())
        .toList();
  }

  /** The members of all parts. */
  public static List<Partition.Member> members(Partition partition) {
    return IntStream.range(0, partition.size())
        .mapToObj(partition::members)
        .flatMap(List::stream)
        .toList();
  }
}
