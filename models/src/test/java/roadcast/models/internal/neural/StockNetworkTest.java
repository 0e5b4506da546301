package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.GradientNormalization;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.graph.AttentionVertex;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.LSTM;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.RnnOutputLayer;
import org.deeplearning4j.nn.conf.layers.misc.FrozenLayerWithBackprop;
import org.deeplearning4j.nn.conf.layers.recurrent.LastTimeStep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.learning.config.NoOp;
import org.nd4j.linalg.lossfunctions.LossFunctions;
import roadcast.datasets.BadInputException;
import roadcast.models.Compute;
import roadcast.models.FixedContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.Trainable;
import roadcast.models.internal.neural.fit.Blueprint;
import roadcast.models.internal.neural.fit.NetworkTraining;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.networks.StockNetwork;
import roadcast.models.network.Dl4jModel;

/** Networks of Deeplearning4j's own layers. */
class StockNetworkTest {
  private static final int[] BATCH = {0, 3, 4, 9};

  private record Stock(
      boolean perNode, UnaryOperator<NeuralNetConfiguration.Builder> options, int surplus)
      implements Dl4jModel {
    Stock(boolean perNode) {
      this(perNode, options -> options, 0);
    }

    @Override
    public ComputationGraphConfiguration configure(int channels, int steps, int outputs) {
      return options
          .apply(new NeuralNetConfiguration.Builder().activation(Activation.TANH))
          .graphBuilder()
          .addInputs("in")
          .setInputTypes(InputType.recurrent(channels + Math.max(0, -surplus), steps))
          .appendLayer("lstm", new LastTimeStep(new LSTM.Builder().nOut(4).build()))
          .appendLayer("norm", new BatchNormalization.Builder().build())
          .appendLayer(
              "frozen", new FrozenLayerWithBackprop(new DenseLayer.Builder().nOut(5).build()))
          .appendLayer(
              "out",
              new OutputLayer.Builder(LossFunctions.LossFunction.MSE)
                  .nOut(outputs + Math.max(0, surplus))
                  .activation(Activation.IDENTITY)
                  .dropOut(0.8)
                  .build())
          .setOutputs("out")
          .build();
    }
  }

  private static Forecaster fit(
      Dl4jModel model, long seed, Compute compute, Consumer<Trainable> routine) {
    return model.fit(Roads.context(Roads.speeds(3, 60), 3, seed, compute, routine));
  }

  private static double loss(Trainable network, long seed) {
    return network.gradient(0, BATCH, new SplittableRandom(seed));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theGradientIsTheLossesSlopeAndTheSeedDecidesOnDropout(boolean perNode) {
    try (Compute compute = new Compute(1, Compute.KernelKind.FUSED)) {
      fit(
              new Stock(perNode),
              0,
              compute,
              network -> {
                float[] start = network.parameters();
                double loss = loss(network, 1);
                float[] gradient = ((NetworkTraining) network).gradientByLayer().get(0);
                double norm = network.gradientNorm();
                assertThat(loss(network, 1)).isEqualTo(loss);
                assertThat(loss(network, 2)).isNotEqualTo(loss);
                double[] moved = new double[2];
                for (int side = 0; side < 2; side++) {
                  float[] near = start.clone();
                  for (int at = 0; at < gradient.length; at++) {
                    near[at] += (float) ((2 * side - 1) * 1e-3 * gradient[at] / norm);
                  }
                  network.setParameters(near);
                  moved[side] = loss(network, 1);
                }
                assertThat((moved[1] - moved[0]) / 2e-3).isCloseTo(norm, within(0.02 * norm));
              })
          .close();
    }
  }

  @Test
  void aStepMovesAllButFrozenWeightsAndTheStoredModelForecastsAlike() {
    // The training section replaces any updater.
    Stock model = new Stock(true, options -> options.updater(new NoOp()), 0);
    float[][] before = new float[1][];
    try (Compute compute = new Compute(1, Compute.KernelKind.FUSED);
        Forecaster fitted =
            fit(
                model,
                0,
                compute,
                network -> {
                  before[0] = network.parameters();
                  Roads.step(network, 4);
                })) {
      ModelState state = new ModelState();
      fitted.save(state);
      float[] after = state.floats("parameters");
      List<String> still = new ArrayList<>();
      int at = 0;
      for (LayerGraph.NamedParameter each :
          Blueprint.load(new StockNetwork(model), state).design().graph().namedParameters()) {
        int end = at + each.parameter().length();
        if (Arrays.equals(before[0], at, end, after, at, end)) {
          still.add(each.name());
        }
        at = end;
      }
      assertThat(still).containsExactlyInAnyOrder("dl4j.frozen.W", "dl4j.frozen.b");
      FixedContext context = Roads.context(Roads.speeds(3, 60), 3, 0, compute, network -> {});
      try (Forecaster loaded = model.load(state, compute)) {
        assertThat(context.forecast(loaded, 1, 30)).isEqualTo(context.forecast(fitted, 1, 30));
        // A node that goes through alone is forecast from its own readings.
        assertThat(context.forecast(loaded, 1, 30)).isNotEqualTo(context.forecast(loaded, 2, 30));
        assertThat(Roads.raised(context, 0, 30).forecast(loaded, 1, 30))
            .isEqualTo(context.forecast(loaded, 1, 30));
        assertThat(Roads.raised(context, 0, 29).forecast(loaded, 1, 30))
            .isNotEqualTo(context.forecast(loaded, 1, 30));
      }
    }
  }

  @Test
  void theRunsSeedDrawsTheStartingWeights() {
    List<float[]> starts = new ArrayList<>();
    try (Compute compute = new Compute(1, Compute.KernelKind.FUSED)) {
      for (long seed : new long[] {0, 0, 1}) {
        fit(new Stock(false), seed, compute, network -> starts.add(network.parameters())).close();
      }
    }
    assertThat(starts.get(0)).isEqualTo(starts.get(1)).isNotEqualTo(starts.get(2));
  }

  private static Dl4jModel after(UnaryOperator<ComputationGraphConfiguration.GraphBuilder> layers) {
    return (channels, steps, outputs) ->
        layers
            .apply(new NeuralNetConfiguration.Builder().graphBuilder().addInputs("in"))
            .setOutputs("out")
            .build();
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        arguments(
            after(graph -> graph.appendLayer("out", new LSTM.Builder().nOut(4).build())),
            "setInputTypes"),
        arguments(
            after(
                graph ->
                    graph.appendLayer("out", new RnnOutputLayer.Builder().nIn(3).nOut(4).build())),
            "out has a loss"),
        arguments(
            after(
                graph ->
                    graph.addVertex(
                        "out",
                        new AttentionVertex.Builder()
                            .nInQueries(3)
                            .nInKeys(3)
                            .nInValues(3)
                            .nOut(4)
                            .nHeads(1)
                            .projectInput(true)
                            .build(),
                        "in",
                        "in",
                        "in")),
            "weights in the vertex AttentionVertex"),
        arguments(new Stock(true, options -> options.l2(0.1), 0), "training.weight_decay"),
        arguments(
            new Stock(
                true,
                options -> options.gradientNormalization(GradientNormalization.ClipL2PerLayer),
                0),
            "training.clip"),
        arguments(new Stock(true, options -> options.dataType(DataType.DOUBLE), 0), "DOUBLE"),
        arguments(
            new Stock(false, options -> options, 1), "make [2, 37], and a forecast is [2, 36]"),
        arguments(new Stock(false, options -> options, -1), "do not fit the input [B][3][12]"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void whatCannotBeHonouredIsRefused(Dl4jModel model, String message) {
    assertThatThrownBy(() -> fit(model, 0, null, network -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
