package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.Compute;
import roadcast.models.Compute.KernelKind;
import roadcast.models.FixedContext;
import roadcast.models.Forecaster;
import roadcast.models.Partition;
import roadcast.models.Trainable;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.inputs.ClusterEncoding;
import roadcast.models.internal.neural.inputs.ClusterMembers;
import roadcast.models.internal.neural.inputs.DecoderEncoding;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.Encoding;
import roadcast.models.internal.neural.inputs.WindowEncoding;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.networks.ClusteredCnn;
import roadcast.models.internal.neural.networks.Dcrnn;
import roadcast.models.internal.neural.networks.Gru;
import roadcast.models.internal.neural.networks.Stid;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/** What networks are shown, in training and in a forecast. */
class EncodingTest {
  private static final Dimensions SIZE = new Dimensions(3, 1, 12, 12);
  private static final Shape AHEAD = new Shape(12, 3, 1, 1);

  private final float[][] series = Roads.speeds(3, 72);
  private final FixedContext context = Roads.context(series, 3, 0, null, network -> {});
  private final Scaler unscaled = Scaler.none(context.training(), context.profile());

  private DecoderEncoding decoder(double sampling) {
    return new DecoderEncoding(
        new WindowEncoding(SIZE, unscaled, 12, true, false), true, context.profile(), sampling);
  }

  @Test
  void aDecoderStartsFromTheLastReadingAndKnowsTheTimeAndProfileOfEachStep() {
    NetworkInputs inputs = decoder(1000).encode(context.windows(new int[] {27}, 12), 0, 1);
    DoubleTensor given =
        DoubleTensor.of(inputs.sides().get(SideInput.DECODER, AHEAD.withChannels(4)));
    DoubleTensor feedback = DoubleTensor.of(inputs.sides().get(SideInput.FEEDBACK, AHEAD));
    for (int step = 0; step < 12; step++) {
      assertThat(given.at(step, 2, 0, 0)).isEqualTo(step == 0 ? series[2][26] : 0);
      assertThat(feedback.at(step, 2, 0, 0)).isEqualTo(step == 0 ? 0 : 1);
      assertThat(given.at(step, 2, 0, 3)).isEqualTo(context.profile().mean(0, 2, 3 + step));
    }
    // Step 3 is at 06:00, and the window's last at 02:00.
    assertThat(given.at(3, 1, 0, 1)).isEqualTo(1);
    assertThat(DoubleTensor.of(inputs.main()).at(11, 1, 0, 1)).isEqualTo(0.5);
  }

  /** k / (k + exp(step / k)) is 10 / 11 at first, and 1 / 2 at step 23. */
  @ParameterizedTest
  @CsvSource({"10, 0, 0.909", "10, 23, 0.5", "10, 200, 0", "0, 0, 0"})
  void scheduledSamplingFeedsTheTruthWhereThereIsOne(double k, long step, double chance) {
    Arrays.fill(series[1], 30, 42, Float.NaN);
    SplittableRandom random = new SplittableRandom(0);
    int fed = 0;
    for (int batch = 0; batch < 200; batch++) {
      NetworkInputs inputs =
          decoder(k)
              .encodeForTraining(
                  context.windows(new int[] {30}, 12), context.readings(), step, random);
      DoubleTensor given =
          DoubleTensor.of(inputs.sides().get(SideInput.DECODER, AHEAD.withChannels(4)));
      DoubleTensor feedback = DoubleTensor.of(inputs.sides().get(SideInput.FEEDBACK, AHEAD));
      for (int ahead = 1; ahead < 12; ahead++) {
        boolean truth = feedback.at(ahead, 0, 0, 0) == 0;
        fed += truth ? 1 : 0;
        assertThat(given.at(ahead, 0, 0, 0)).isEqualTo(truth ? series[0][29 + ahead] : 0);
        assertThat(feedback.at(ahead, 1, 0, 0)).isEqualTo(1);
      }
    }
    assertThat(fed / 2200.0).isBetween(chance * 0.93, chance * 1.07);
  }

  static Stream<NetworkSpec> undamaged() {
    ClusteredCnn c = Small.CLUSTERED;
    return Stream.of(
        new Stid(3, 1, 0, true, 1, 1, AutoSwitch.FALSE),
        new Gru(List.of(3), true),
        new Dcrnn(List.of(3), 1, 0, true, Dcrnn.Start.LAST_READING, true),
        new ClusteredCnn(c.clusters(), c.filters(), 3, 4, 1, c.units(), 3, 4, 0, 0, null));
  }

  /** Training and forecasting make their inputs, and add their anchors, by different ways. */
  @ParameterizedTest
  @MethodSource("undamaged")
  void theLossOfAnOriginIsTheErrorOfItsForecast(NetworkSpec spec) {
    Arrays.fill(series[1], 33, 44, Float.NaN);
    int origin = 40;
    double[] loss = new double[1];
    Consumer<Trainable> routine =
        network -> {
          Roads.step(network, 9);
          int each = network.examples() / 49;
          int[] examples = IntStream.range(0, each).map(i -> (origin - 12) * each + i).toArray();
          loss[0] = network.gradient(0, examples, new SplittableRandom(0));
        };
    try (Compute compute = new Compute(1, KernelKind.FUSED);
        Forecaster model = spec.fit(Roads.context(series, 3, 0, compute, routine))) {
      DoubleStream errors =
          IntStream.range(0, 36)
              .mapToDouble(
                  i ->
                      Math.abs(
                          context.forecast(model, i / 12, origin)[i % 12]
                              - series[i / 12][origin + i % 12]));
      assertThat(loss[0])
          .isCloseTo(
              errors.filter(Double::isFinite).average().orElseThrow(), withinPercentage(1e-3));
    }
  }

  @Test
  void madeUpOutagesAreFilledAsRealOnesAreAndLeaveNoTrace() {
    ClusterMembers one = ClusterMembers.of(Partition.of(new int[3]), context.graph());
    Encoding encoding = new ClusterEncoding(SIZE, unscaled, context.profile(), one, 12, 35, 0.25);
    SplittableRandom random = new SplittableRandom(0);
    int stale = 0;
    for (int batch = 0; batch < 400; batch++) {
      int origin = 40 + batch % 20;
      Windows windows = encoding.cut(context, new int[] {origin}, random);
      float last = windows.value(0, 1, 0, 1);
      if (windows.isFresh(0, 1, 0)) {
        float[] all = new float[35];
        windows.copyLast(0, 1, 0, all);
        assertThat(all).isEqualTo(Arrays.copyOfRange(series[1], origin - 35, origin));
      } else {
        stale++;
        assertThat(last)
            .isIn(
                series[1][origin - 2],
                series[1][origin - 3],
                context.profile().mean(0, 1, (origin - 1) % 24));
      }
    }
    assertThat(stale).isBetween(75, 125);
  }

  @Test
  void nodesAreOrderedByClusterAndAlongTheirRoad() {
    // The road is 4-0-3-1-5-2, and node 3 is on the border.
    RoadGraph road =
        RoadGraph.builder(6)
            .add(4, 0, 1)
            .add(0, 3, 1)
            .add(3, 1, 1)
            .add(1, 5, 1)
            .add(5, 2, 1)
            .build();
    List<Partition.Member> members = new ArrayList<>(List.of(new Partition.Member(3, 0, 0.25)));
    Stream.of(1, 5, 2).forEach(node -> members.add(new Partition.Member(node, 0, 1)));
    Stream.of(4, 0, 3).forEach(node -> members.add(new Partition.Member(node, 1, 0.75)));
    ClusterMembers clusters = ClusterMembers.of(Partition.of(6, members), road);
    assertThat(clusters.unorder().times(new double[] {2, 5, 1, 3, 0, 4}))
        .containsExactly(0, 1, 2, 3, 4, 5);
    double[] picked = clusters.pick().times(new double[] {0, 1, 2, 3, 4, 5});
    assertThat(picked).containsExactly(1, 2, 3, 5, 0, 3, 4);
    picked[2] = 7;
    assertThat(clusters.merge().times(picked)).containsExactly(0, 1, 2, 4, 4, 5);
    assertThat(clusters.mergeInOrder().times(picked)).containsExactly(2, 5, 1, 4, 0, 4);
  }
}
