package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static roadcast.models.internal.neural.Numbers.assertClose;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Workspace;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.Dropout;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Pass;
import roadcast.models.internal.neural.layers.StockGraph;
import roadcast.models.internal.neural.layers.primitives.BatchNorm;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.Network;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/** What holds for every layer. The cases are in {@link LayerCase}. */
class LayerContractTest {
  private static final String CASES = "roadcast.models.internal.neural.LayerCase#all";

  private static LayerTrial trial(LayerCase given, Kernels kernels) {
    return LayerTrial.withInputGradient(given.graph(), given.input(), kernels);
  }

  @ParameterizedTest
  @MethodSource(CASES)
  void gradientsMatchFiniteDifferences(LayerCase given) {
    try (Kernels kernels = Engine.EXACT.open();
        LayerTrial trial = trial(given, kernels)) {
      trial.assertFiniteDifferences();
    }
  }

  @ParameterizedTest
  @MethodSource(CASES)
  void outputFollowsTheFormula(LayerCase given) {
    try (Kernels kernels = Engine.EXACT.open();
        LayerTrial trial = trial(given, kernels)) {
      DoubleTensor expected = given.formula().apply(given.input(), trial.weights());
      DoubleTensor actual = trial.output();
      assertThat(actual.shape).isEqualTo(expected.shape);
      assertClose("output", actual.values, expected.values, 1e-7);
      assertThat(given.graph().shapes(given.input().shape)).endsWith(expected.shape);
      // These two train by another formula than they forecast by.
      if (!given.graph().has(Dropout.class) && !given.graph().has(BatchNorm.class)) {
        assertThat(trial.loss()).isCloseTo(trial.lossOf(expected), withinPercentage(1e-8));
      }
    }
  }

  @Tag(StandIn.TAG)
  @ParameterizedTest
  @MethodSource(CASES)
  void allKernelsAgreeWhateverTheirMemoryHeld(LayerCase given) throws Exception {
    try (Kernels exact = Engine.EXACT.open();
        LayerTrial reference = trial(given, exact)) {
      DoubleTensor output = reference.output();
      double[] gradient = reference.gradient();
      for (Engine engine : Engine.singlePrecision()) {
        try (Kernels kernels = engine.open();
            LayerTrial trial = trial(given, kernels)) {
          double[] first = trial.gradient();
          spoil(kernels);
          assertClose(engine + " output", trial.output().values, output.values, given.tolerance());
          spoil(kernels);
          trial.assertGradient(gradient, given.tolerance());
          Numbers.assertWithin(engine + " gradient, again", trial.gradient(), first, 0);
        }
      }
    }
  }

  /** Fills all working memory with NaN. */
  private static void spoil(Kernels kernels) throws ReflectiveOperationException {
    kernels.begin();
    Field pooled = Workspace.class.getDeclaredField("pooled");
    pooled.setAccessible(true);
    List<?> storages = (List<?>) pooled.get(kernels.workspace());
    assertThat(storages).isNotEmpty();
    for (Object each : storages) {
      Matrix row = ((Storage) each).row();
      float[] values = new float[row.length()];
      Arrays.fill(values, Float.NaN);
      row.write(values);
    }
  }

  static Stream<LayerCase> withParameters() {
    return LayerCase.all().stream().filter(given -> given.graph().trained() > 0);
  }

  /** A first layer is not asked for its input's gradient. */
  @Tag(StandIn.TAG)
  @ParameterizedTest
  @MethodSource("withParameters")
  void parametersHaveTheSameGradientInAFirstLayer(LayerCase given) {
    try (Kernels kernels = Engine.fastest().open();
        LayerTrial inner = trial(given, kernels);
        LayerTrial first = new LayerTrial(given.graph(), given.input(), kernels)) {
      double[] all = inner.gradient();
      first.assertGradient(
          Arrays.copyOfRange(all, given.input().values.length, all.length), given.tolerance());
    }
  }

  @Tag(StandIn.TAG)
  @ParameterizedTest
  @MethodSource(CASES)
  void aSampleHasTheSameOutputInAnyBatch(LayerCase given) {
    LayerGraph layers = LayerTrial.after(new LayerTrial.Idle(), given.graph());
    int last = given.input().shape.batch() - 1;
    for (Engine engine : List.of(Engine.PORTABLE, Engine.fastest())) {
      try (Kernels kernels = engine.open();
          LayerTrial trial = new LayerTrial(layers, given.input(), kernels)) {
        DoubleTensor whole = trial.output();
        double tolerance = given.tolerance() * Numbers.largest(whole.values);
        for (int[] chosen : new int[][] {{last}, {last, 0, last / 2, 0, last}}) {
          DoubleTensor part =
              DoubleTensor.of(trial.network.output(given.input().samples(chosen).inputs()));
          Numbers.assertWithin(
              engine + " output", part.values, whole.samples(chosen).values, tolerance);
        }
      }
    }
  }

  @Test
  void everyLayerHasACaseAndIsProbed() {
    List<String> layers =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("roadcast.models")
                .stream()
                .filter(type -> type.isAssignableTo(Operator.class) && !type.isInterface())
                .filter(type -> !type.isEquivalentTo(StockGraph.class))
                .map(JavaClass::getName)
                .toList();
    assertThat(operators(LayerCase.all().stream().map(LayerCase::graph))).hasSameElementsAs(layers);
    assertThat(operators(KernelProbe.graphs().values().stream())).hasSameElementsAs(layers);
  }

  private static Stream<String> operators(Stream<LayerGraph> graphs) {
    return graphs
        .flatMap(graph -> graph.vertices().stream())
        .map(vertex -> vertex.operator().getClass().getName())
        .distinct();
  }

  @Tag(StandIn.TAG)
  @ParameterizedTest
  @MethodSource("roadcast.models.internal.neural.Engine#available")
  void batchNormTrainsOnItsBatchsMomentsAndKeepsTheirRunningMeans(Engine engine) {
    // The first channel has the mean 3 and the variance 5, and the second is constant.
    HostTensor x = new HostTensor(new Shape(2, 1, 2, 2), new float[] {0, 7, 2, 7, 4, 7, 6, 7});
    float[] truthUnitAndShare = new float[24];
    Arrays.fill(truthUnitAndShare, 8, 24, 1);
    try (Kernels kernels = engine.open();
        Network network = new Network(List.of(new BatchNorm(2)), kernels)) {
      network.initialize(new SplittableRandom(0));
      for (int pass = 0; pass < 3; pass++) {
        double squares =
            network.backpropagate(
                NetworkInputs.of(x),
                new HostTensor(new Shape(6, 1, 2, 2), truthUnitAndShare),
                new Criterion(TrainingSettings.Loss.MSE, 1),
                new SplittableRandom(0));
        assertThat(squares).isCloseTo(4, withinPercentage(0.01));
      }
      double old = 0.9 * 0.9 * 0.9;
      assertClose(
          "gain, bias, mean and variance",
          Numbers.doubles(network.parameters().read()),
          new double[] {1, 1, 0, 0, 3 * (1 - old), 7 * (1 - old), old + 20 / 3.0 * (1 - old), old},
          1e-6);
      assertThat(network.trained()).isEqualTo(4);
    }
  }

  @Test
  void finiteDifferencesCatchAWrongGradient() {
    Layer dense = Dense.linear(4, 3);
    Layer doubling =
        new Layer() {
          @Override
          public List<roadcast.models.internal.neural.layers.Parameter> parameters() {
            return dense.parameters();
          }

          @Override
          public Activation forward(Tensor x, Pass pass) {
            Activation right = dense.forward(x, pass);
            return new Activation(
                right.output(),
                dy -> {
                  Tensor dx = right.backprop().run(dy);
                  Matrix one = dx.matrix().rows(5, 1).columns(2, 1);
                  pass.kernels().ops().add(one, one);
                  return dx;
                });
          }
        };
    DoubleTensor input = DoubleTensor.random(new Shape(3, 4, 2, 4), 0, 1, new SplittableRandom(0));
    try (Kernels kernels = Engine.EXACT.open();
        LayerTrial trial = LayerTrial.withInputGradient(List.of(doubling), input, kernels)) {
      assertThatThrownBy(trial::assertFiniteDifferences)
          .hasMessageContaining("slope along first.x");
    }
  }

  @Tag(StandIn.TAG)
  @ParameterizedTest
  @MethodSource("roadcast.models.internal.neural.Engine#available")
  void dropoutZeroesItsShareAndScalesUpTheRest(Engine engine) {
    DoubleTensor input = new DoubleTensor(new Shape(4, 50, 10, 5), (t, n, b, c) -> 3);
    try (Kernels kernels = engine.open();
        LayerTrial trial =
            LayerTrial.withInputGradient(List.of(new Dropout(0.25)), input, kernels)) {
      double[] gradient = trial.gradient();
      assertThat(Arrays.stream(gradient).filter(slope -> slope == 0).count())
          .isBetween(2350L, 2650L);
      int[] next = {0};
      DoubleTensor kept =
          new DoubleTensor(input.shape, (t, n, b, c) -> gradient[next[0]++] == 0 ? 0 : 4);
      assertThat(trial.loss()).isCloseTo(trial.lossOf(kept), withinPercentage(1e-3));
    }
  }
}
