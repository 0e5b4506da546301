package roadcast.models.internal.neural.fit;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.graph.NetBuilder;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.inputs.Encoding;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.ShardedBackpropagation;

/** The settings of a model that is one network over all nodes of a part. */
public interface NetworkSpec extends ModelSpec {
  /**
   * A network's definition.
   *
   * @param graph from the input to one step whose channels are the horizon
   * @param pretraining what is trained before the whole, in order
   */
  record Design(LayerGraph graph, Encoding encoding, List<Autoencoder> pretraining) {
    public Design {
      Require.that(
          graph.trained() > 0,
          "model",
          "the neural model has nothing to learn",
          "Add a layer with weights that are not frozen");
    }

    public Design(LayerGraph graph, Encoding encoding) {
      this(graph, encoding, List.of());
    }

    /** The network that a definition makes of an encoding's main input. */
    public static Design of(Encoding encoding, UnaryOperator<GraphVariable> definition) {
      NetBuilder builder = new NetBuilder(encoding.input());
      return new Design(builder.build(definition.apply(builder.input())), encoding);
    }

    public Design pretrainedBy(List<Autoencoder> stages) {
      return new Design(graph, encoding, stages);
    }
  }

  /**
   * A stage of pretraining. Its layers that the network has too keep what they learn.
   *
   * @param source gives the values at some origins; NaN where one is missing
   * @param below layers of the network that those values first go through, as they stand
   * @param layers learn to give back their input
   */
  record Autoencoder(
      String name,
      int epochs,
      BiFunction<FitContext, int[], HostTensor> source,
      List<Operator> below,
      List<Operator> layers) {}

  /** Works out what the design needs from the data and the graph. It is stored with the model. */
  default ModelState prepare(FitContext context) {
    return new ModelState();
  }

  /** In an update, renews whatever of that goes stale, and that the weights are not tied to. */
  default void refresh(FitContext context, ModelState prepared) {}

  /**
   * Whether, on a CPU, a batch goes quicker in {@link ShardedBackpropagation}, as it does for a
   * network of many small steps.
   */
  default boolean sharded(LayerGraph graph) {
    return false;
  }

  /** How its inputs and targets are scaled. */
  default TrainingSettings.Scaling scaling(FitContext context) {
    return context.trainer().settings().scaler();
  }

  /** How many times an epoch holds each of some examples. */
  default int passes(int examples) {
    return 1;
  }

  /** At least the heap that its examples take for each node and training step. */
  default int exampleBytes(int features) {
    return 0;
  }

  Design design(Dimensions size, Scaler scaler, ModelState prepared);

  @Override
  default Optional<TrainingSettings> trainingDefaults() {
    return Optional.of(TrainingSettings.DEFAULTS);
  }

  @Override
  default Forecaster fit(FitContext context) {
    return NetworkFit.run(this, context);
  }

  @Override
  default Forecaster load(ModelState state, Compute compute) {
    return NetworkForecaster.load(this, state, compute);
  }
}
