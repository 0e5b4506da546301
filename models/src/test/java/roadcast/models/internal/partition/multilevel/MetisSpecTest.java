package roadcast.models.internal.partition.multilevel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import roadcast.datasets.RoadGraph;
import roadcast.models.Partition;
import roadcast.models.PartitionerSpec;
import roadcast.models.internal.partition.Cuts;
import roadcast.models.internal.partition.GraphContext;
import roadcast.models.internal.partition.Graphs;

class MetisSpecTest {
  @Property(tries = 40, seed = "1")
  void metisAndEmgcKeepTheBalanceOnAnyGraph(
      @ForAll @IntRange(min = 12, max = 200) int nodes,
      @ForAll @IntRange(max = 600) int edges,
      @ForAll @IntRange(min = 2, max = 12) int parts,
      @ForAll Motif motif,
      @ForAll long seed) {
    GraphContext context = GraphContext.of(Graphs.random(nodes, edges, seed), seed);
    double mean = (double) nodes / parts;
    for (PartitionerSpec spec :
        List.of(new MetisSpec(parts, 0.05, true), new EmgcSpec(parts, motif, 4, 0.05, false))) {
      assertThat(Graphs.parts(spec.split(context)))
          .hasSize(parts)
          .allMatch(part -> Math.abs(part.size() - mean) <= Math.max(0.999, 0.0501 * mean));
    }
  }

  @Test
  void findsTheBestCutOfAChainOfCliques() {
    RoadGraph graph = Graphs.where(120, (i, j) -> i / 20 == j / 20 || j == i + 1);
    Partition partition = new MetisSpec(6, 0.05, false).split(GraphContext.of(graph, 0));
    assertThat(Cuts.edges(graph, partition)).isEqualTo(5);
  }

  @Test
  void packsComponentsWithoutCuttingThem() {
    RoadGraph graph = Graphs.where(130, (i, j) -> j == i + 1 && j % 10 > 0 && j < 100);
    Partition partition = new MetisSpec(4, 0, false).split(GraphContext.of(graph, 0));
    assertThat(Cuts.edges(graph, partition)).isZero();
    assertThat(Graphs.parts(partition)).extracting(List::size).containsOnly(32, 33);
  }

  @Test
  void readsWeightsOnlyWhenAsked() {
    RoadGraph graph = RoadGraph.builder(4).add(0, 1, 0.1f).add(1, 2, 1).add(2, 3, 0.1f).build();
    GraphContext context = GraphContext.of(graph, 0);
    assertThat(Graphs.parts(new MetisSpec(2, 0, false).split(context))).contains(List.of(0, 1));
    assertThat(Graphs.parts(new MetisSpec(2, 0, true).split(context))).contains(List.of(1, 2));
  }
}
