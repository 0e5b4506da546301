package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static roadcast.models.internal.neural.Numbers.assertClose;
import static roadcast.models.internal.neural.Numbers.doubles;
import static roadcast.models.internal.neural.Numbers.floats;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.models.AdamStep;
import roadcast.models.TrainingSettings.Loss;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Targets;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.Network;
import roadcast.models.internal.neural.runtime.NetworkInputs;

@Tag(StandIn.TAG)
class LossAndAdamTest {
  /** Several chunks, and a rest. */
  private static final int LONG = 5003;

  static Stream<Arguments> losses() {
    // The errors are 3, -0.5, 0 and -4, in units of 2, 1, 1 and 4; a fifth target is missing.
    return Engine.available().stream()
        .flatMap(
            engine ->
                Stream.of(
                    Arguments.of(engine, Loss.MAE, 7.5 / 4, new double[] {0.5, -0.25, 0, -1, 0}),
                    Arguments.of(engine, Loss.MSE, 25.25 / 4, new double[] {3, -0.25, 0, -8, 0}),
                    Arguments.of(
                        engine, Loss.HUBER, 10.125 / 4, new double[] {1, -0.125, 0, -2, 0})));
  }

  @ParameterizedTest
  @MethodSource("losses")
  void lossesMatchAHandCalculation(Engine engine, Loss loss, double value, double[] slopes) {
    try (Kernels kernels = engine.open()) {
      kernels.begin();
      Matrix forecast = row(kernels, 2.5f, 0, 7, -1, 9);
      Targets targets =
          new Targets(
              row(kernels, 1, 0.5f, 7, 0, -50),
              row(kernels, 2, 1, 1, 4, 3),
              row(kernels, 0.25f, 0.25f, 0.25f, 0.25f, 0));
      Matrix gradient = row(kernels, Float.NaN, Float.NaN, Float.NaN, Float.NaN, Float.NaN);
      assertThat(kernels.loss(new Criterion(loss, 2), forecast, targets, gradient).getAsDouble())
          .isCloseTo(value, within(1e-6));
      assertClose("gradient", doubles(gradient.read()), slopes, 1e-7);
    }
  }

  /** The forecasts are a bias alone: 1 is 3 too low for its target, and 2 is 1 too high. */
  @ParameterizedTest
  @MethodSource("roadcast.models.internal.neural.Engine#available")
  void thePinballLossWeighsErrorsByTheirSide(Engine engine) {
    float q = 0.95f;
    HostTensor labels =
        new HostTensor(new Shape(4, 1, 1, 2), new float[] {4, 1, 2, 2, q, q, 1 - 2 * q, 1 - 2 * q});
    NetworkInputs zero = NetworkInputs.of(new HostTensor(new Shape(1, 1, 1, 1)));
    try (Kernels kernels = engine.open();
        Network network = new Network(List.of(Dense.linear(1, 2)), kernels)) {
      network.parameters().write(new float[] {0, 0, 1, 2});
      // A card replays the second pass, and must not add to the first one's shares.
      for (int pass = 0; pass < 2; pass++) {
        assertThat(
                network.backpropagate(
                    zero, labels, new Criterion(Loss.MAE, 1), new SplittableRandom(0)))
            .isCloseTo(2 * (0.95 * 3 + 0.05 * 1), within(1e-5));
        assertClose(
            "gradient", doubles(network.gradient().read()), new double[] {0, 0, -1.9, 0.1}, 1e-6);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("roadcast.models.internal.neural.Engine#available")
  void missingTargetsChangeNeitherLossNorGradient(Engine engine) {
    SplittableRandom random = new SplittableRandom(0);
    HostTensor input = DoubleTensor.random(new Shape(1, 30, 20, 3), 0, 1, random).host();
    HostTensor labels = DoubleTensor.random(new Shape(3, 30, 20, 4), 1, 0.5, random).host();
    HostTensor altered = new HostTensor(labels.shape(), labels.values().clone());
    int length = labels.values().length / 3;
    for (int i = 0; i < length; i += 3) {
      labels.values()[2 * length + i] = 0;
      altered.values()[2 * length + i] = 0;
      altered.values()[i] = 1e6f;
    }
    try (Kernels kernels = engine.open();
        Network network = new Network(List.of(Dense.linear(3, 4)), kernels)) {
      network.initialize(random);
      for (Loss loss : Loss.values()) {
        Criterion criterion = new Criterion(loss, 1);
        double before = network.backpropagate(NetworkInputs.of(input), labels, criterion, random);
        float[] gradient = network.gradient().read();
        assertThat(network.backpropagate(NetworkInputs.of(input), altered, criterion, random))
            .isPositive()
            .isEqualTo(before);
        assertThat(network.gradient().read()).isEqualTo(gradient);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("roadcast.models.internal.neural.Engine#available")
  void adamFollowsItsFormula(Engine engine) {
    SplittableRandom random = new SplittableRandom(0);
    double[] p = doubles(floats(random.doubles(LONG, -1, 1).toArray()));
    double[] m = new double[LONG];
    double[] v = new double[LONG];
    try (Kernels kernels = engine.open()) {
      kernels.begin();
      Matrix parameters = row(kernels, floats(p));
      Matrix first = row(kernels, floats(m));
      Matrix second = row(kernels, floats(v));
      for (AdamStep step :
          List.of(
              new AdamStep(0.01, 0.9, 0.999, 1e-8, 1, 0, 1),
              new AdamStep(0.02, 0.85, 0.99, 0.1, 0.3, 0, 1),
              new AdamStep(0.03, 0.95, 0.999, 1e-3, 1, 0.2, 1),
              new AdamStep(0.01, 0.9, 0.999, 1e-8, 0.5, 0, 0.9))) {
        float[] gradient = floats(random.doubles(LONG, -2, 2).toArray());
        gradient[0] = 0;
        kernels.adam(step, parameters, row(kernels, gradient), first, second);
        for (int i = 0; i < LONG; i++) {
          double g = step.gradientScale() * gradient[i] + step.penalty() * p[i];
          m[i] = step.beta1() * m[i] + (1 - step.beta1()) * g;
          v[i] = step.beta2() * v[i] + (1 - step.beta2()) * g * g;
          p[i] = step.shrink() * p[i] - step.rate() * m[i] / (Math.sqrt(v[i]) + step.epsilon());
        }
        assertClose("parameters", doubles(parameters.read()), p, 2e-6);
        assertClose("m", doubles(first.read()), m, 2e-6);
        // Single precision holds 1 - 0.999 to 1.3e-5 of itself.
        assertClose("v", doubles(second.read()), v, 2e-5);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("roadcast.models.internal.neural.Engine#available")
  void theNormIsEuclidean(Engine engine) {
    double[] values = doubles(floats(new SplittableRandom(0).doubles(LONG, -3, 3).toArray()));
    try (Kernels kernels = engine.open()) {
      kernels.begin();
      assertThat(kernels.norm(row(kernels, floats(values))).getAsDouble())
          .isCloseTo(
              Math.sqrt(Numbers.sum(LONG, i -> values[i] * values[i])), withinPercentage(1e-3));
    }
  }

  private static Matrix row(Kernels kernels, float... values) {
    Matrix row = kernels.workspace().take(1, values.length);
    row.write(values);
    return row;
  }
}
