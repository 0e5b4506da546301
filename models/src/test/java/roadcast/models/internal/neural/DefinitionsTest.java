package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.Compute;
import roadcast.models.FixedContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.Partition;
import roadcast.models.Trainable;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.fit.NetworkSpec.Design;
import roadcast.models.internal.neural.inputs.ClusterMembers;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.networks.ClusteredCnn;
import roadcast.models.internal.neural.networks.Cnn;
import roadcast.models.internal.neural.networks.CnnLstm;
import roadcast.models.internal.neural.networks.Dbn;
import roadcast.models.internal.neural.networks.Gru;
import roadcast.models.internal.neural.networks.Lstm;
import roadcast.models.internal.neural.networks.Mlp;
import roadcast.models.internal.neural.networks.Stid;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/** Each network is what its description says. */
class DefinitionsTest {
  private static final int ORIGIN = 40;

  private static FixedContext hourly(int nodes) {
    return Roads.context(Roads.speeds(nodes, 72), nodes, 0, null, network -> {});
  }

  private static Design design(NetworkSpec spec, FixedContext context, ModelState prepared) {
    Dimensions size = new Dimensions(context.ownedNodes(), 1, 12, 12);
    return spec.design(size, Scaler.none(context.training(), context.profile()), prepared);
  }

  private static int parameters(Design design) {
    return (int) design.graph().trained();
  }

  /** The weights and biases of dense layers through these widths. */
  private static int dense(int... widths) {
    return IntStream.range(1, widths.length).map(i -> (widths[i - 1] + 1) * widths[i]).sum();
  }

  private static int lstm(int inputs, int units) {
    return dense(inputs + units, 4 * units);
  }

  /** On 10 nodes, which pooling makes 5, 3, 2 and 1, with 24 steps a day. */
  static Stream<Arguments> sizes() {
    int convolutions =
        dense(25, 16) + dense(25 * 16, 32) + dense(25 * 32, 64) + dense(25 * 64, 128);
    int norms = 2 * (5 * 16 + 3 * 32 + 2 * 64 + 128);
    int front = dense(9, 16) + dense(9 * 16, 32);
    int embeddings = 32 * (10 + 24 + 7);
    return Stream.of(
        Arguments.of(Mlp.DEFAULTS, dense(120, 500, 300, 200, 120)),
        Arguments.of(Dbn.DEFAULTS, dense(120, 500, 300, 200, 120)),
        Arguments.of(Lstm.DEFAULTS, lstm(10, 400) + lstm(400, 200) + dense(200, 120)),
        Arguments.of(Gru.DEFAULTS, dense(3 + 64, 3 * 64) + dense(64, 12)),
        Arguments.of(Cnn.DEFAULTS, convolutions + norms + dense(128, 500, 300, 120)),
        Arguments.of(
            CnnLstm.DEFAULTS, front + lstm(3 * 32, 300) + lstm(300, 150) + dense(150, 120)),
        Arguments.of(
            Stid.DEFAULTS,
            dense(4 * 12, 32) + embeddings + 3 * dense(128, 128, 128) + dense(128, 12)));
  }

  @ParameterizedTest
  @MethodSource("sizes")
  void theDefaultsHaveTheirPapersSizes(NetworkSpec spec, int expected) {
    FixedContext context = hourly(10);
    assertThat(parameters(design(spec, context, spec.prepare(context)))).isEqualTo(expected);
  }

  private static int inClustersOfTen(ClusteredCnn spec, int nodes) {
    FixedContext context = hourly(nodes);
    ModelState prepared = spec.prepare(context);
    int[] labels = IntStream.range(0, nodes).map(node -> node / 10).toArray();
    ClusterMembers.of(Partition.of(labels), context.graph()).save(prepared);
    return parameters(design(spec, context, prepared));
  }

  @Test
  void theClusteredNetworksGrowLinearlyAndHaveAnAutoencoderForEachCluster() {
    int[] plain =
        IntStream.of(10, 20, 40).map(n -> inClustersOfTen(ClusteredCnn.DEFAULTS, n)).toArray();
    assertThat(plain[2] - plain[1]).isPositive().isEqualTo(2 * (plain[1] - plain[0]));
    assertThat(inClustersOfTen(ClusteredCnn.DENOISED, 40) - plain[2])
        .isEqualTo(4 * dense(120, 40, 20, 10, 20, 40, 120) + dense(24, 12));
  }

  private static float[] forecast(NetworkSpec spec, Consumer<Trainable> routine) {
    try (Compute compute = new Compute(1, Compute.KernelKind.FUSED)) {
      FixedContext context = Roads.context(Roads.speeds(7, 72), 7, 0, compute, routine);
      try (Forecaster model = spec.fit(context)) {
        return context.forecast(model, 2, ORIGIN);
      }
    }
  }

  private static float[] lastReading() {
    float[] repeated = new float[12];
    Arrays.fill(repeated, Roads.speeds(7, 72)[2][ORIGIN - 1]);
    return repeated;
  }

  @Test
  void anUntrainedBaselineRepeatsTheLastReading() {
    for (NetworkSpec spec :
        List.of(
            new Mlp(List.of(6), 0),
            Small.DBN,
            new Lstm(List.of(5), 0),
            new Cnn(List.of(4), 3, List.of(6), 0),
            new CnnLstm(List.of(3), 3, List.of(5), 0))) {
      assertThat(forecast(spec, network -> {}))
          .as("%s", spec)
          .containsExactly(lastReading(), within(1e-4f));
    }
  }

  @Test
  void stidGruAndTheClusteredNetworkForecastTheChangeFromTheLastReading() {
    Consumer<Trainable> silence =
        network -> network.setParameters(new float[network.parameters().length]);
    for (NetworkSpec spec : List.of(Stid.DEFAULTS, Gru.DEFAULTS, Small.CLUSTERED)) {
      assertThat(forecast(spec, silence))
          .as("%s", spec)
          .containsExactly(lastReading(), within(1e-4f));
    }
  }

  @Test
  void theMergeAfterTheAutoencodersStartsAsTheForecastBeforeThem() {
    assertThat(forecast(Small.DENOISED, network -> {}))
        .isNotEqualTo(lastReading())
        .containsExactly(forecast(Small.CLUSTERED, network -> {}), within(1e-4f));
  }

  @Test
  void inSeriesNothingPassesByTheAutoencoders() {
    int[] before = new int[1];
    float[] plain = forecast(Small.CLUSTERED, network -> before[0] = network.parameters().length);
    Consumer<Trainable> silenced =
        network -> {
          float[] parameters = network.parameters();
          // The autoencoders' pretraining comes here too, with fewer parameters.
          Arrays.fill(parameters, Math.min(before[0], parameters.length), parameters.length, 0);
          network.setParameters(parameters);
        };
    assertThat(forecast(Small.DENOISED, silenced)).containsExactly(plain, within(1e-4f));
    assertThat(forecast(Small.IN_SERIES, silenced)).containsExactly(lastReading(), within(1e-4f));
    assertThat(forecast(Small.IN_SERIES, network -> {})).isNotEqualTo(lastReading());
  }

  @Test
  void stidReadsItsNeighboursTheNodeThatMovesWithItAndTheOneThatLeadsIt() {
    float[][] series = Roads.speeds(5, 240);
    for (int step = 0; step < 240; step++) {
      series[1][step] = series[0][step] + 5;
      series[2][step] = series[0][Math.min(239, step + 1)];
    }
    Readings readings = FixedContext.readings(hourly(1).readings().timeline(), series);
    RoadGraph graph = RoadGraph.builder(5).add(0, 3, 0.25f).add(4, 0, 0.75f).build();
    FixedContext context = new FixedContext(readings, 240, 5, graph, 12, 12, 0, null, null);
    Stid spec = new Stid(4, 1, 0, true, 1, 1, AutoSwitch.FALSE);
    NetworkInputs inputs =
        design(spec, context, spec.prepare(context))
            .encoding()
            .encode(context.windows(new int[] {ORIGIN}, 12), 0, 1);

    DoubleTensor rows = DoubleTensor.of(inputs.main());
    for (int step = 0; step < 12; step++) {
      int at = ORIGIN - 12 + step;
      int first = step;
      double neighbours = 0.25 * series[3][at] + 0.75 * series[4][at];
      assertThat(IntStream.range(0, 4).mapToDouble(i -> rows.at(0, 0, 0, first + 12 * i)).toArray())
          .containsExactly(
              new double[] {series[0][at], neighbours, series[1][at], series[2][at]}, within(1e-4));
    }
    // The last node, at 16:00 on a Tuesday.
    assertThat(inputs.sides().get(SideInput.INDICES, new Shape(1, 5, 1, 3)).values())
        .endsWith(4, 16, 1);
  }
}
