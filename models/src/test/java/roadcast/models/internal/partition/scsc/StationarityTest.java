package roadcast.models.internal.partition.scsc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static roadcast.models.internal.linalg.EigenSolver.LAPACK;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.RoadGraph;
import roadcast.models.Partition;
import roadcast.models.internal.linalg.GraphSpectrum;
import roadcast.models.internal.statistical.linear.LinearFixtures;
import roadcast.models.internal.statistical.linear.SyntheticNetwork;

class StationarityTest {
  private static double[][] among(double[][] matrix, int[] nodes) {
    return Arrays.stream(nodes)
        .mapToObj(i -> Arrays.stream(nodes).mapToDouble(j -> matrix[i][j]).toArray())
        .toArray(double[][]::new);
  }

  /** The covariance with the shift operator's eigenvectors and the given eigenvalues. */
  private static double[][] filter(GraphSpectrum spectrum, IntToDoubleFunction power) {
    int size = spectrum.size();
    double[][] covariance = new double[size][size];
    for (int k = 0; k < size; k++) {
      double[] u = spectrum.vector(k);
      for (int i = 0; i < size * size; i++) {
        covariance[i / size][i % size] += power.applyAsDouble(k) * u[i / size] * u[i % size];
      }
    }
    return covariance;
  }

  /** From 1. A repeated eigenvalue has one rank, or the covariance would depend on its basis. */
  private static int rank(GraphSpectrum spectrum, int k) {
    return 1
        + (int)
            IntStream.range(0, k).filter(i -> spectrum.value(i) < spectrum.value(k) - 1e-6).count();
  }

  private static int[] neighbourhood(double[][] adjacency, int centre, int hops) {
    if (hops == 0) {
      return new int[] {centre};
    }
    int[] inner = neighbourhood(adjacency, centre, hops - 1);
    return IntStream.range(0, adjacency.length)
        .filter(j -> Arrays.stream(inner).anyMatch(i -> i == j || adjacency[i][j] > 0))
        .toArray();
  }

  /**
   * The example of the paper's section III-A. The ratios are NumPy 2.5's, from {@code ratios.py}.
   */
  @Test
  void onlyASuperstationaryProcessIsStationaryOnEverySubgraph() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] adjacency = new double[64][64];
    for (int i = 0; i < 64; i++) {
      for (int j = 0; j < i; j++) {
        adjacency[i][j] = random.nextDouble() < 0.06 ? 1 : 0;
        adjacency[j][i] = adjacency[i][j];
      }
    }
    GraphSpectrum whole = GraphSpectrum.of(adjacency, new int[64], LAPACK);
    double[][] stationary = filter(whole, k -> 2.146e-3 * Math.pow(rank(whole, k), 2) + 1.073e-5);
    double[][] superstationary = filter(whole, k -> 0.5 * whole.value(k) + 2);

    assertThat(StationarityRatio.of(whole, stationary)).isCloseTo(1, within(1e-9));
    List<Double> ratios = new ArrayList<>();
    for (int i = 0; i < 64 * 3; i++) {
      int[] nodes = neighbourhood(adjacency, i / 3, 1 + i % 3);
      GraphSpectrum part = GraphSpectrum.of(among(adjacency, nodes), new int[nodes.length], LAPACK);
      assertThat(StationarityRatio.of(part, among(superstationary, nodes)))
          .isCloseTo(1, within(1e-9));
      ratios.add(StationarityRatio.of(part, among(stationary, nodes)));
    }
    assertThat(Collections.min(ratios)).isCloseTo(0.990986561757, within(1e-9));
    assertThat(ratios.stream().mapToDouble(ratio -> ratio).average().orElseThrow())
        .isCloseTo(0.997148308760, within(1e-9));
  }

  @Test
  void unequalVariancesOnAnEdgeAreNotStationary() {
    // U'CU is [[2, 1], [1, 2]].
    assertThat(
            StationarityRatio.of(
                GraphSpectrum.of(SyntheticNetwork.road(2), LAPACK),
                new double[][] {{3, 0}, {0, 1}}))
        .isCloseTo(Math.sqrt(0.8), within(1e-12));
  }

  @Test
  void theBasisOfARepeatedEigenvalueDoesNotMatter() {
    RoadGraph triangle = RoadGraph.builder(3).add(0, 1, 1).add(1, 2, 1).add(2, 0, 1).build();
    double[][] covariance = {{1, 2, -3}, {2, 4, -6}, {-3, -6, 9}};
    assertThat(StationarityRatio.of(GraphSpectrum.of(triangle, LAPACK), covariance))
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void weighsPartsByTheirSizeAndCountsNodesLeftAlone() {
    SplittableRandom random = new SplittableRandom(2);
    float[][] values = new float[20_000][3];
    for (float[] row : values) {
      row[0] = (float) (Math.sqrt(3) * random.nextGaussian());
      row[1] = random.nextInt(3) == 0 ? Float.NaN : (float) random.nextGaussian();
    }
    SyntheticNetwork network = SyntheticNetwork.of(values, SyntheticNetwork.road(3));

    Stationarity result =
        Stationarity.of(Partition.of(new int[] {0, 0, 1}), network.training(), network.graph());

    Stationarity.Ratios pair = result.parts().get(0).ratios().orElseThrow();
    assertThat(pair.differenced()).isCloseTo(Math.sqrt(0.8), within(0.01));
    assertThat(pair.undifferenced()).isCloseTo(Math.sqrt(0.8), within(0.01));
    assertThat(result.weighted().orElseThrow().differenced())
        .isCloseTo((2 * pair.differenced() + 1) / 3, within(1e-12));
    assertThat(result.aloneShare()).isEqualTo(1.0 / 3);
  }

  @Test
  void theNullKeepsEachNodesVarianceAndLosesWhatTheyShare() {
    SplittableRandom random = new SplittableRandom(3);
    float[][] values = new float[20_000][2];
    for (float[] row : values) {
      row[1] = (float) random.nextGaussian();
      row[0] = 2 * row[1];
    }
    SyntheticNetwork network = SyntheticNetwork.of(values, SyntheticNetwork.road(2));
    Stationarity.Ratios ratios =
        Stationarity.of(Partition.of(new int[2]), network.training(), network.graph())
            .weighted()
            .orElseThrow();
    // Twice U'CU is [[9, 3], [3, 1]], and [[5, 3], [3, 5]] without the covariance.
    assertThat(ratios.differenced()).isCloseTo(Math.sqrt(82 / 100.0), within(1e-4));
    assertThat(ratios.independent()).isCloseTo(Math.sqrt(50 / 68.0), within(0.002));
  }

  @Test
  void differencingRemovesASlowDrift() {
    float[] drift = LinearFixtures.arma(new double[] {1}, new double[0], 4000, 1);
    float[] noise = LinearFixtures.arma(new double[0], new double[0], 4000, 2);
    float[][] values = new float[4000][];
    Arrays.setAll(values, step -> new float[] {drift[step], noise[step] / (float) Math.sqrt(2)});
    SyntheticNetwork network = SyntheticNetwork.of(values, SyntheticNetwork.road(2));
    Stationarity.Ratios ratios =
        Stationarity.of(Partition.of(new int[2]), network.training(), network.graph())
            .weighted()
            .orElseThrow();
    double[][] deviations = {deviations(network, 0), deviations(network, 1)};
    assertThat(ratios.undifferenced())
        .isCloseTo(ratioOnAnEdge(deviations[0], deviations[1]), within(1e-5));
    assertThat(ratios.differenced())
        .isCloseTo(ratioOnAnEdge(changes(deviations[0]), changes(deviations[1])), within(1e-5))
        .isCloseTo(1, within(1e-3));
    assertThat(ratios.undifferenced()).isCloseTo(Math.sqrt(0.5), within(0.02));
  }

  private static double[] deviations(SyntheticNetwork network, int node) {
    float[] series = network.training().series(0, node);
    DailyProfile profile = network.profile();
    return IntStream.range(0, series.length)
        .mapToDouble(step -> series[step] - profile.mean(0, node, step % 48))
        .toArray();
  }

  private static double[] changes(double[] series) {
    return IntStream.range(1, series.length).mapToDouble(t -> series[t] - series[t - 1]).toArray();
  }

  /** For C = [[a, c], [c, b]], U'CU has (a - b) / 2 on both sides of its diagonal. */
  private static double ratioOnAnEdge(double[] x, double[] y) {
    double a = covariance(x, x);
    double b = covariance(y, y);
    double c = covariance(x, y);
    return Math.sqrt(1 - (a - b) * (a - b) / 2 / (a * a + b * b + 2 * c * c));
  }

  private static double covariance(double[] x, double[] y) {
    double products = IntStream.range(0, x.length).mapToDouble(t -> x[t] * y[t]).sum();
    return (products - Arrays.stream(x).sum() * Arrays.stream(y).sum() / x.length) / x.length;
  }

  @Test
  void leavesOutAPartThatIsTooLarge() {
    SyntheticNetwork network = SyntheticNetwork.of(new float[4][1001], SyntheticNetwork.road(1001));
    Stationarity result =
        Stationarity.of(Partition.of(new int[1001]), network.training(), network.graph());
    assertThat(result.parts()).containsExactly(new Stationarity.Part(1001, Optional.empty()));
    assertThat(result.weighted()).isEmpty();
  }

  @Test
  void aDailyPatternChangesNoRatio() {
    float[][] values = SyntheticNetwork.speeds(480, 3, 1);
    Partition whole = Partition.of(new int[3]);
    SyntheticNetwork plain = SyntheticNetwork.of(values, SyntheticNetwork.road(3));
    Stationarity.Ratios before =
        Stationarity.of(whole, plain.training(), plain.graph()).weighted().orElseThrow();
    for (int step = 0; step < values.length; step++) {
      values[step][0] += step % 48 % 5 * 20;
    }
    SyntheticNetwork daily = SyntheticNetwork.of(values, SyntheticNetwork.road(3));
    Stationarity.Ratios after =
        Stationarity.of(whole, daily.training(), daily.graph()).weighted().orElseThrow();
    assertThat(after.differenced()).isCloseTo(before.differenced(), within(1e-4));
    assertThat(after.undifferenced()).isCloseTo(before.undifferenced(), within(1e-4));
  }
}
