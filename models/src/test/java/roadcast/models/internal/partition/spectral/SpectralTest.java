package roadcast.models.internal.partition.spectral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roadcast.datasets.RoadGraph;
import roadcast.models.Partition;
import roadcast.models.internal.partition.GraphContext;
import roadcast.models.internal.partition.Graphs;

/** The fixture is written by {@code scikit_learn.py}, and names the versions used. */
class SpectralTest {
  private final RoadGraph graph = fixtureGraph();

  @Test
  void findsTheEigenvaluesThatNumpyDoes() {
    assertThat(leadingValues(graph, 5)).containsExactly(fixture("eigenvalues"), within(1e-6));
  }

  @Test
  void findsBothCopiesOfARingsEigenvalues() {
    RoadGraph ring = Graphs.where(600, (i, j) -> j == i + 1 || j == i + 599).undirected();
    double[] expected =
        IntStream.range(0, 12)
            .map(k -> (k + 1) / 2)
            .mapToDouble(k -> Math.cos(2 * Math.PI * k / 600))
            .toArray();
    assertThat(leadingValues(ring, 12)).containsExactly(expected, within(1e-10));
  }

  @Test
  void convergesWhenAnEigenvalueIsRepeatedBeyondTheBasis() {
    RoadGraph star = Graphs.where(200, (i, j) -> i == 0).undirected();
    assertThat(leadingValues(star, 3)).containsExactly(new double[] {1, 0, 0}, within(1e-10));
  }

  @Test
  void spectralGivesThePartsThatScikitLearnDoes() {
    Partition partition = new SpectralSpec(5, true).split(GraphContext.of(graph, 0));
    assertThat(Graphs.parts(partition))
        .containsExactlyInAnyOrderElementsOf(Graphs.parts(fixturePartition("spectral")));
  }

  @Test
  void normalizedCutIsAtMostScikitLearns() {
    Partition partition = new NormalizedCutSpec(5, true).split(GraphContext.of(graph, 0));
    assertThat(normalizedCut(partition))
        .isLessThanOrEqualTo(normalizedCut(fixturePartition("normalized-cut")));
  }

  @Test
  void nodeMovesEndWhereNoMoveLowersTheNormalizedCut() {
    int[] labels = IntStream.range(0, graph.nodes()).map(node -> node % 3).toArray();
    NodeMoves.improve(new Affinity(graph), labels, 3);
    double reached = normalizedCut(Partition.of(labels));
    graph.forEachEdge(
        (from, to, weight) -> {
          if (labels[from] != labels[to]) {
            int[] moved = labels.clone();
            moved[from] = labels[to];
            assertThat(normalizedCut(Partition.of(moved))).isGreaterThan(reached - 1e-9);
          }
        });
  }

  @Test
  void strayNodesTakeNoPartFromTheMainNetwork() {
    RoadGraph strays = Graphs.where(44, (i, j) -> j == i + 1 && j < 40);
    GraphContext context = GraphContext.of(strays, 0);
    assertThat(Graphs.parts(new SpectralSpec(2, true).split(context)))
        .extracting(List::size)
        .containsExactly(22, 22);
    assertThat(context.notes()).isEmpty();
  }

  private static double[] leadingValues(RoadGraph undirected, int count) {
    Eigenvectors found = new Eigenvectors(new Affinity(undirected), count, new SplittableRandom(0));
    assertThat(found.residual()).isLessThan(Eigenvectors.TOLERANCE);
    return IntStream.range(0, count).mapToDouble(found::value).toArray();
  }

  private double normalizedCut(Partition partition) {
    int[] labels = new int[graph.nodes()];
    Graphs.members(partition).forEach(member -> labels[member.node()] = member.part());
    double[] cuts = new double[partition.size()];
    double[] volumes = new double[partition.size()];
    graph.forEachEdge(
        (from, to, weight) -> {
          volumes[labels[from]] += weight;
          cuts[labels[from]] += labels[from] == labels[to] ? 0 : weight;
        });
    return IntStream.range(0, cuts.length).mapToDouble(p -> cuts[p] / volumes[p]).sorted().sum();
  }

  private static RoadGraph fixtureGraph() {
    double[] edges = fixture("edges");
    RoadGraph.Builder graph = RoadGraph.builder(fixture("spectral").length);
    for (int i = 0; i < edges.length; i += 3) {
      graph.add((int) edges[i], (int) edges[i + 1], (float) edges[i + 2]);
    }
    return graph.build().undirected();
  }

  private static Partition fixturePartition(String key) {
    return Partition.of(Arrays.stream(fixture(key)).mapToInt(label -> (int) label).toArray());
  }

  private static double[] fixture(String key) {
    try (InputStream in = SpectralTest.class.getResourceAsStream("scikit-learn.txt")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.startsWith(key + " "))
          .flatMap(line -> Arrays.stream(line.split(" ")).skip(1))
          .mapToDouble(Double::parseDouble)
          .toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
