package roadcast.models.internal.partition.multilevel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import roadcast.datasets.RoadGraph;
import roadcast.models.Partition;
import roadcast.models.internal.partition.GraphContext;
import roadcast.models.internal.partition.Graphs;

class EmgcSpecTest {
  @Property(tries = 30, seed = "1")
  void countsMotifsAsAnEnumerationDoes(
      @ForAll @IntRange(max = 50) int edges, @ForAll Motif motif, @ForAll long seed) {
    int n = 8;
    RoadGraph graph = Graphs.random(n, edges, seed).undirected();
    boolean[][] joined = new boolean[n][n];
    graph.forEachEdge((from, to, weight) -> joined[from][to] = true);
    int[][] pattern =
        switch (motif) {
          case CYCLE -> new int[][] {{0, 1}, {1, 2}, {2, 3}, {3, 0}};
          case PATH -> new int[][] {{0, 1}, {1, 2}, {2, 3}};
          case STAR -> new int[][] {{0, 1}, {0, 2}, {0, 3}};
        };
    int symmetries = Map.of(Motif.CYCLE, 8, Motif.PATH, 2, Motif.STAR, 6).get(motif);
    int[][] expected = new int[n][n];
    for (int code = 0; code < n * n * n * n; code++) {
      int[] at = {code % n, code / n % n, code / n / n % n, code / n / n / n};
      if (Arrays.stream(at).distinct().count() == 4
          && Arrays.stream(pattern).allMatch(edge -> joined[at[edge[0]]][at[edge[1]]])) {
        for (int[] edge : pattern) {
          expected[at[edge[0]]][at[edge[1]]]++;
          expected[at[edge[1]]][at[edge[0]]]++;
        }
      }
    }
    int[][] actual = new int[n][n];
    motif
        .graph(graph)
        .forEachEdge((from, to, count) -> actual[from][to] = Math.round(count) * symmetries);
    assertThat(actual).isDeepEqualTo(expected);
  }

  @Test
  void keepsCyclesWholeWhereMetisCutsThem() {
    // The rings 0-3 and 4-7, joined by 3-4. Cutting the first ring is cheaper than the heavy
    // bridge.
    RoadGraph.Builder rings = RoadGraph.builder(8).add(3, 4, 10);
    IntStream.range(0, 8).forEach(node -> rings.add(node, node / 4 * 4 + (node + 1) % 4, 1));
    GraphContext context = GraphContext.of(rings.build(), 0);
    List<Integer> ring = List.of(0, 1, 2, 3);
    assertThat(Graphs.parts(new MetisSpec(2, 0, true).split(context))).doesNotContain(ring);
    assertThat(Graphs.parts(new EmgcSpec(2, Motif.CYCLE, 4, 0, true).split(context)))
        .contains(ring);
  }

  @Test
  void opensCommunitiesThatCannotBePackedEvenly() {
    RoadGraph cliques = Graphs.where(48, (i, j) -> i / 12 == j / 12);
    Partition partition =
        new EmgcSpec(3, Motif.CYCLE, 4, 0, false).split(GraphContext.of(cliques, 0));
    assertThat(Graphs.parts(partition)).extracting(List::size).containsExactly(16, 16, 16);
  }

  @Test
  void reportsItsCoverage() {
    RoadGraph graph = Graphs.where(12, (i, j) -> j < 5 || (i >= 5 && j < 9) || j == i + 1);
    GraphContext context = GraphContext.of(graph, 0);
    new EmgcSpec(2, Motif.CYCLE, 1, 0.05, false).split(context);
    assertThat(context.notes())
        .containsExactly(
            "The cycle motif covers 9 of 12 nodes (75.0%); emgc clusters 5 of them, in 1 of 2"
                + " motif components.");
  }

  @Test
  void saysWhenThereIsNoMotif() {
    GraphContext context = GraphContext.of(Graphs.chain(40), 0);
    Partition partition = new EmgcSpec(4, Motif.CYCLE, 4, 0.05, false).split(context);
    assertThat(context.notes()).singleElement().asString().contains("covers none of the 40 nodes");
    assertThat(Graphs.parts(partition))
        .isEqualTo(Graphs.parts(new MetisSpec(4, 0.05, false).split(context)));
  }
}
