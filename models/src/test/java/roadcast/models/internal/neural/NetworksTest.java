package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.Compute;
import roadcast.models.Compute.KernelKind;
import roadcast.models.FixedContext;
import roadcast.models.Forecaster;
import roadcast.models.internal.neural.fit.NetworkSpec;
import roadcast.models.internal.neural.fit.NetworkSpec.Design;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.networks.Dcrnn;
import roadcast.models.internal.neural.networks.Roadnet;
import roadcast.models.internal.neural.networks.Stgcn;

/** Whole networks: their layers fit together, at any size. */
class NetworksTest {
  static Stream<Arguments> networks() {
    Stream<Arguments> unpadded =
        Stream.of(Small.STGCN, Small.CLUSTERED)
            .map(spec -> Arguments.of(spec, new Dimensions(6, 1, 9, 4)));
    return Stream.concat(
        unpadded,
        Stream.of(new Dimensions(7, 3, 3, 2), new Dimensions(4, 1, 1, 1))
            .flatMap(size -> Small.all().stream().map(spec -> Arguments.of(spec, size))));
  }

  private static LayerTrial trial(NetworkSpec spec, Dimensions size, Kernels kernels) {
    FixedContext context = Roads.context(size, null);
    Scaler scaler = Scaler.standard(context.training(), context.profile());
    Design design = spec.design(size, scaler, spec.prepare(context));
    Windows windows = context.windows(new int[] {30, 31, 40}, design.encoding().history());
    Shape shape = design.encoding().encode(windows, 0, 3).main().shape();
    return LayerTrial.withInputGradient(
        design.graph(), DoubleTensor.random(shape, 0, 1, new SplittableRandom(0)), kernels);
  }

  @ParameterizedTest
  @MethodSource("networks")
  void gradientsMatchFiniteDifferences(NetworkSpec spec, Dimensions size) {
    try (Kernels kernels = Engine.EXACT.open();
        LayerTrial trial = trial(spec, size, kernels)) {
      int outputs = (spec instanceof Roadnet ? 5 : 1) * size.horizon();
      assertThat(trial.output().shape).isEqualTo(new Shape(1, size.nodes(), 3, outputs));
      assertThat(Numbers.largest(trial.blocks.get(0).of(trial.gradient()))).isPositive();
      trial.assertFiniteDifferences();
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void allKernelsAgree(NetworkSpec spec, Dimensions size) {
    try (Kernels exact = Engine.EXACT.open();
        LayerTrial reference = trial(spec, size, exact)) {
      for (Engine engine : Engine.singlePrecision()) {
        try (Kernels kernels = engine.open();
            LayerTrial trial = trial(spec, size, kernels)) {
          Numbers.assertClose("output", trial.output().values, reference.output().values, 1e-4);
          trial.assertGradient(reference.gradient(), 1e-4);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("roadcast.models.internal.neural.Small#all")
  void everyFeatureReachesTheForecastAndTheHorizonMayBeADay(NetworkSpec spec) {
    try (Compute compute = new Compute(1, KernelKind.FUSED)) {
      FixedContext context = Roads.context(new Dimensions(4, 3, 5, 288), compute);
      try (Forecaster model = spec.fit(context)) {
        float[] usual = context.forecast(model, 1, 60);
        assertThat(Numbers.largest(Numbers.doubles(usual))).isFinite();
        for (int feature = 0; feature < 3; feature++) {
          assertThat(Roads.raised(context, feature, 59).forecast(model, 1, 60)).isNotEqualTo(usual);
        }
      }
    }
  }

  private static long parameters(NetworkSpec spec, int nodes) {
    try (Compute compute = new Compute(1, KernelKind.FUSED);
        Forecaster model =
            spec.fit(Roads.context(Roads.speeds(nodes, 24), nodes, 0, compute, n -> {}))) {
      return model.parameters();
    }
  }

  @Test
  void stgcnAndDcrnnHaveTheirUsualNumbersOfParametersOn228Nodes() {
    assertThat(parameters(Stgcn.DEFAULTS, 228)).isEqualTo(252_620);
    assertThat(parameters(Dcrnn.DEFAULTS, 228)).isEqualTo(93_537);
  }
}
