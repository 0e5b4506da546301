package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.models.Compute;
import roadcast.models.Compute.KernelKind;
import roadcast.models.Forecaster;
import roadcast.models.internal.neural.NetworkSpec.Design;
import roadcast.models.internal.neural.NetworkSpec.Dimensions;
import roadcast.models.internal.neural.Stgcn.Convolution;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Shape;

class StgcnTest {
  static final Stgcn SMALL = new Stgcn(2, List.of(6, 3, 5), 3, Convolution.CHEBYSHEV, 3, 7, 0.2);

  static Stream<Arguments> networks() {
    return Stream.of(
        Arguments.of(SMALL, new Dimensions(6, 1, 12, 4)),
        Arguments.of(
            new Stgcn(2, List.of(4, 4, 4), 2, Convolution.FIRST_ORDER, 3, 4, 0),
            new Dimensions(5, 2, 8, 3)),
        // A window that must be padded.
        Arguments.of(SMALL, new Dimensions(4, 1, 2, 1)),
        Arguments.of(
            new Stgcn(1, List.of(3, 1, 3), 1, Convolution.CHEBYSHEV, 2, 5, 0),
            new Dimensions(1, 1, 1, 2)));
  }

  private static Trial trial(Stgcn spec, Dimensions size, Kernels kernels) {
    Design design = spec.design(size, Roads.directed(size.nodes()));
    Shape shape = new Shape(design.steps(), size.nodes(), 3, size.features());
    return Trial.withInputGradient(
        design.layers(), Grid.random(shape, 0, 1, new SplittableRandom(0)), kernels);
  }

  @ParameterizedTest
  @MethodSource("networks")
  void gradientsMatchFiniteDifferences(Stgcn spec, Dimensions size) {
    try (Kernels kernels = Engine.EXACT.open();
        Trial trial = trial(spec, size, kernels)) {
      assertThat(trial.output().shape).isEqualTo(new Shape(1, size.nodes(), 3, size.horizon()));
      assertThat(Numbers.largest(trial.blocks.get(0).of(trial.gradient()))).isPositive();
      trial.assertFiniteDifferences();
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void allKernelsAgree(Stgcn spec, Dimensions size) {
    try (Kernels exact = Engine.EXACT.open();
        Trial reference = trial(spec, size, exact)) {
      for (Engine engine : Engine.singlePrecision()) {
        try (Kernels kernels = engine.open();
            Trial trial = trial(spec, size, kernels)) {
          Numbers.assertClose("output", trial.output().values, reference.output().values, 1e-4);
          trial.assertGradient(reference.gradient(), 1e-4);
        }
      }
    }
  }

  @Test
  void hasTheUsualNumberOfParametersOn228Nodes() {
    try (Compute compute = new Compute(1, KernelKind.FUSED);
        Forecaster model =
            Stgcn.DEFAULTS.fit(Roads.context(Roads.speeds(228, 24), 228, 0, compute, n -> {}))) {
      assertThat(model.parameters()).isEqualTo(252_620);
    }
  }
}
