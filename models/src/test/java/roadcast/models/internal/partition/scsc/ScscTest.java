package roadcast.models.internal.partition.scsc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import roadcast.datasets.BadInputException;
import roadcast.datasets.RoadGraph;
import roadcast.models.Partition;
import roadcast.models.internal.statistical.linear.LinearFixtures;
import roadcast.models.internal.statistical.linear.SyntheticNetwork;

class ScscTest {
  /** A road of twelve nodes whose first six jam together, at random, while the rest flow. */
  private static SyntheticNetwork twoKindsOfRoad() {
    SplittableRandom random = new SplittableRandom(1);
    float[][] speeds = new float[2000][12];
    for (float[] row : speeds) {
      boolean jam = random.nextInt(8) == 0;
      IntStream.range(0, 12)
          .forEach(
              node -> row[node] = (float) ((jam && node < 6 ? 25 : 65) + random.nextGaussian()));
    }
    return SyntheticNetwork.of(speeds, SyntheticNetwork.road(12));
  }

  private static List<Integer> sizes(Partition partition) {
    return IntStream.range(0, partition.size()).mapToObj(p -> partition.nodesOf(p).length).toList();
  }

  @Test
  void separatesRoadsThatBehaveDifferently() {
    SyntheticNetwork network = twoKindsOfRoad();
    Partition partition = new Scsc(null, 0.95, 1.7, 5, 64, 0).split(network);
    assertThat(sizes(partition)).containsExactly(6, 6);
    assertThat(network.notes()).isEmpty();
  }

  @Property(tries = 30, seed = "3")
  void givesConnectedStationaryPartsOfWhichNoTwoCanMerge(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 20) int maxSize) {
    SplittableRandom random = new SplittableRandom(seed);
    RoadGraph.Builder edges = RoadGraph.builder(20);
    IntStream.range(0, 26)
        .forEach(i -> edges.add(random.nextInt(20), random.nextInt(20), random.nextFloat()));
    RoadGraph graph = edges.build();
    float[][] speeds = SyntheticNetwork.speeds(400, 20, seed);
    for (int node = 0; node < 20; node++) {
      int rarity = 3 + random.nextInt(30);
      for (float[] row : speeds) {
        row[node] *= random.nextInt(rarity) == 0 ? 0.3f : random.nextInt(50) == 0 ? Float.NaN : 1;
      }
    }
    SyntheticNetwork network = SyntheticNetwork.of(speeds, graph);
    Scsc settings = new Scsc(null, 0.9, 1.7, 3, maxSize, 0);

    Partition partition = settings.split(network);

    assertThat(sizes(partition)).allMatch(size -> size <= maxSize);
    assertThat(Stationarity.of(partition, network.training(), graph).parts())
        .allMatch(part -> part.ratios().orElseThrow().differenced() >= 0.9);
    MergeRule rule = new MergeRule(settings, network.training(), graph);
    for (int a = 0; a < partition.size(); a++) {
      assertThat(graph.select(partition.nodesOf(a)).components()).containsOnly(0);
      for (int b = 0; b < a; b++) {
        NodeSet union = new NodeSet(partition.nodesOf(a)).union(new NodeSet(partition.nodesOf(b)));
        boolean touch =
            Arrays.stream(graph.select(union.nodes()).components()).allMatch(c -> c == 0);
        assertThat(touch && rule.allows(union)).isFalse();
      }
    }
  }

  @Test
  void theJointVariantSeesThatOneNodeLeadsAnother() {
    float[] walk = LinearFixtures.arma(new double[] {1}, new double[0], 2001, 1);
    float[][] values = new float[2000][];
    Arrays.setAll(values, step -> new float[] {500 + walk[step + 1], 500 + walk[step]});
    SyntheticNetwork network = SyntheticNetwork.of(values, SyntheticNetwork.road(2));
    assertThat(Scsc.DEFAULTS.split(network).size()).isEqualTo(1);
    assertThat(new Scsc(null, 0.9, 1.7, 5, 64, 1).split(network).size()).isEqualTo(2);
  }

  @Test
  void stopsAtTheNumberOfPartsOrSaysWhyNot() {
    SyntheticNetwork network = twoKindsOfRoad();
    assertThat(new Scsc(4, 0.95, 1.7, 5, 64, 0).split(network).size()).isEqualTo(4);
    assertThat(network.notes()).isEmpty();
    assertThat(new Scsc(1, 0.95, 1.7, 5, 64, 0).split(network).size()).isEqualTo(2);
    assertThat(network.notes()).singleElement().asString().contains("2 subgraphs, not 1");
  }

  @Test
  void growsPartsFromSingleNodesWhereNothingCongests() {
    float[][] constant = new float[200][8];
    Arrays.stream(constant).forEach(row -> Arrays.fill(row, 60));
    SyntheticNetwork network = SyntheticNetwork.of(constant, SyntheticNetwork.road(8));
    assertThat(sizes(Scsc.DEFAULTS.split(network))).containsExactly(8);
    assertThat(network.notes()).singleElement().asString().contains("never congests");
  }

  @Test
  void dissolvesAComponentOverTheSizeCap() {
    SyntheticNetwork network = twoKindsOfRoad();
    assertThat(sizes(new Scsc(null, 0.9, 1.7, 5, 4, 0).split(network))).allMatch(size -> size <= 4);
    assertThat(network.notes()).singleElement().asString().contains("partition.max_size");
  }

  @Test
  void refusesAQuantityThatDoesNotShowCongestion() {
    assertThatThrownBy(() -> Scsc.DEFAULTS.split(twoKindsOfRoad().with(Optional.empty())))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("data.congestion", "scsc");
  }
}
