package roadcast.models.internal.statistical.jcm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roadcast.datasets.BadInputException;
import roadcast.datasets.RoadGraph;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.statistical.ar.Ar;
import roadcast.models.internal.statistical.linear.LinearFixtures;
import roadcast.models.internal.statistical.linear.NodeBaseline;
import roadcast.models.internal.statistical.linear.SyntheticNetwork;

class JcmTest {
  private static SyntheticNetwork noise(int nodes, RoadGraph graph) {
    return SyntheticNetwork.of(SyntheticNetwork.speeds(800, nodes, 1), graph);
  }

  @Test
  void withoutEdgesItIsAnAutoregressionPerNode() {
    SyntheticNetwork network = noise(3, RoadGraph.builder(3).build());
    Forecaster joint =
        new JcmAr(6, Differencing.NEVER, NodeBaseline.SMOOTHING, AutoSwitch.FALSE).fit(network);
    assertThat(network.values(joint, network.origins()))
        .containsExactly(network.values(Ar.DEFAULTS.fit(network), network.origins()), within(1e-3));
  }

  @Test
  void learnsWhatOnlyANeighbourShows() {
    SplittableRandom random = new SplittableRandom(1);
    float[][] values = new float[4000][2];
    Arrays.fill(values[0], 60);
    for (int step = 1; step < values.length; step++) {
      for (int node = 0; node < 2; node++) {
        values[step][node] = (float) (6 + 0.9 * values[step - 1][1 - node] + random.nextGaussian());
      }
    }
    SyntheticNetwork network = SyntheticNetwork.of(values, SyntheticNetwork.road(2));
    // A normal error's mean magnitude. Alone, a node also misses 0.9 of its neighbour's last one.
    double noise = Math.sqrt(2 / Math.PI);
    assertThat(network.error(JcmAr.DEFAULTS.fit(network), 0)).isCloseTo(noise, within(0.04));
    assertThat(network.error(Ar.DEFAULTS.fit(network), 0))
        .isCloseTo(noise * Math.hypot(1, 0.9), within(0.05));
  }

  @Test
  void laterStepsTakeTheirRegimeFromTheForecasts() {
    // Fast leads to slow, slow to middling, and middling to fast.
    SplittableRandom random = new SplittableRandom(2);
    float[][] values = new float[20_000][1];
    for (int step = 1; step < values.length; step++) {
      float last = values[step - 1][0];
      double next =
          random.nextInt(10) == 0
              ? 20 + 25 * random.nextInt(3)
              : last > 57 ? 20 : last > 32 ? 70 : 45;
      values[step][0] = (float) (next + random.nextGaussian());
    }
    SyntheticNetwork network = SyntheticNetwork.of(values, SyntheticNetwork.road(1));
    int origin =
        IntStream.range(15_000, 16_000)
            .filter(t -> values[t - 1][0] > 57)
            .findFirst()
            .orElseThrow();
    Forecaster fitted =
        new JcmTar(1, 3, 0.15, Differencing.NEVER, NodeBaseline.SMOOTHING, AutoSwitch.FALSE)
            .fit(network);
    assertThat(network.values(fitted, origin))
        .containsExactly(new double[] {22.5, 45, 67.5, 22.5, 45, 67.5}, within(3.0));
  }

  @Test
  void differencesOnlyAFrequencyWithAUnitRoot() {
    float[] walk = LinearFixtures.arma(new double[] {1}, new double[0], 2000, 5);
    float[] gap = LinearFixtures.arma(new double[] {0.5}, new double[0], 2000, 6);
    float[][] values = new float[2000][];
    Arrays.setAll(values, t -> new float[] {200 + walk[t] + gap[t], 200 + walk[t] - gap[t]});
    SyntheticNetwork network = SyntheticNetwork.of(values, SyntheticNetwork.road(2));
    JcmAr.DEFAULTS.fit(network);
    assertThat(network.notes())
        .singleElement()
        .asString()
        .contains("At 1 of 2 graph frequencies of nodes n0, n1", "differenced");
  }

  @Test
  void saysWhenAPartNeverCongests() {
    float[][] values = SyntheticNetwork.speeds(800, 2, 1);
    Arrays.stream(values).forEach(row -> IntStream.range(0, 2).forEach(node -> row[node] += 200));
    SyntheticNetwork network = SyntheticNetwork.of(values, SyntheticNetwork.road(2));
    // Normal innovations with a deviation of 2 have a mean magnitude of 1.6.
    assertThat(network.error(JcmTar.DEFAULTS.fit(network), 0)).isCloseTo(1.6, within(0.2));
    assertThat(network.notes()).anyMatch(note -> note.contains("never congests"));
  }

  @Test
  void refusesAQuantityThatDoesNotShowCongestion() {
    SyntheticNetwork flow = noise(2, SyntheticNetwork.road(2)).with(Optional.empty());
    for (ModelSpec model : List.of(JcmAr.DEFAULTS, JcmTar.DEFAULTS)) {
      assertThatThrownBy(() -> model.fit(flow))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("data.congestion", "falls", "rises");
    }
  }

  @Test
  void refusesATrimThatLeavesNoRoomForTheRegimes() {
    assertThatThrownBy(
            () ->
                new JcmTar(6, 3, 0.4, Differencing.AUTO, NodeBaseline.SMOOTHING, AutoSwitch.FALSE))
        .hasMessageContainingAll("trim", "below 1/3");
  }

  @Test
  void theRegimeVariableIsTheSumOfTheNodesTravelTimeIndices() {
    float[][] values = new float[200][];
    Arrays.setAll(values, step -> step == 7 ? new float[] {30, 10} : new float[] {60, 40});
    SyntheticNetwork network = SyntheticNetwork.of(values, SyntheticNetwork.road(2));
    float[] sums = new JcmFit("jcm-tar", JcmTar.DEFAULTS, network).summedIndex();
    assertThat(Arrays.copyOfRange(sums, 6, 9)).containsExactly(2, 6, 2);
  }
}
