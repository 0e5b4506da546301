package roadcast.models.internal.neural.layers;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.deeplearning4j.exception.DL4JException;
import org.deeplearning4j.nn.api.TrainingConfig;
import org.deeplearning4j.nn.api.layers.IOutputLayer;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.deeplearning4j.nn.conf.WorkspaceMode;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.layers.FrozenLayer;
import org.deeplearning4j.nn.layers.FrozenLayerWithBackprop;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Require;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.nd4j.Nd4jAllocator;

/** A running graph of Deeplearning4j's own layers, whose errors come from outside. */
public final class StockInstance implements AutoCloseable {
  private static final String REMEDY = "Mend the model's configure method";

  /** The names of batch normalisation's running moments. */
  private static final Set<String> MOMENTS = Set.of("mean", "var", "log10stdev");

  private final ComputationGraph graph;

  /** What the last training pass left, which would otherwise wait for the garbage collector. */
  private final List<INDArray> activations = new ArrayList<>();

  /** With the starting values of a seed. */
  StockInstance(ComputationGraphConfiguration configuration, long seed) {
    ComputationGraphConfiguration own = configuration.clone();
    own.getDefaultConfiguration().setSeed(seed);
    // With errors from outside, a workspace would drop a dropout's mask before the backward pass.
    own.setTrainingWorkspaceMode(WorkspaceMode.NONE);
    graph = new ComputationGraph(own);
    try {
      graph.init();
    } catch (DL4JException e) {
      throw new BadInputException(
          "model",
          "its layers cannot be built: " + e.getMessage(),
          "Let the model's configure method call setInputTypes");
    }
    for (org.deeplearning4j.nn.api.Layer layer : graph.getLayers()) {
      Require.that(
          !(layer instanceof IOutputLayer),
          "model",
          "the layer "
              + layer.getConfig().getLayerName()
              + " has a loss that Roadcast cannot replace",
          "End in an OutputLayer or a LossLayer, after LastTimeStep for a sequence");
    }
  }

  /** Tries it on two sequences. */
  void requireOutputs(int channels, int steps, int outputs) {
    String given = "[B][" + channels + "][" + steps + "]";
    long[] shape;
    try (INDArray input = Nd4j.zeros(DataType.FLOAT, 2, channels, steps)) {
      shape = graph.outputSingle(false, input).shape();
    } catch (RuntimeException e) {
      throw new BadInputException(
          "model", "its layers do not fit the input " + given + ": " + e.getMessage(), REMEDY);
    }
    Require.that(
        Arrays.equals(shape, new long[] {2, outputs}),
        "model",
        "of 2 sequences its layers make "
            + Arrays.toString(shape)
            + ", and a forecast is [2, "
            + outputs
            + "]",
        REMEDY);
  }

  /**
   * Each as a matrix whose rows are its first axis. A frozen one is not trained, nor is a running
   * moment.
   */
  Map<String, Parameter> parameters() {
    Map<String, Parameter> all = new LinkedHashMap<>();
    for (org.deeplearning4j.nn.api.Layer layer : graph.getLayers()) {
      TrainingConfig config = layer.getConfig();
      boolean frozen = layer instanceof FrozenLayer || layer instanceof FrozenLayerWithBackprop;
      layer
          .paramTable()
          .forEach(
              (name, array) -> {
                int rows = array.rank() == 1 ? 1 : (int) array.size(0);
                all.put(
                    config.getLayerName() + "_" + name,
                    new Parameter(
                        config.getLayerName() + "." + name,
                        rows,
                        (int) (array.length() / rows),
                        0,
                        0,
                        !frozen && !MOMENTS.contains(name)));
              });
    }
    return all;
  }

  float[] read(String key) {
    try (Storage copy =
        new Nd4jAllocator(DataType.FLOAT, false).adopt(graph.getParam(key).dup('c'))) {
      return copy.row().read();
    }
  }

  void write(String key, INDArray values) {
    INDArray own = graph.getParam(key);
    own.assign(values.reshape('c', own.shape()));
  }

  void infer(INDArray sequences, INDArray into) {
    try (INDArray input = sequences.dup('f')) {
      into.assign(graph.outputSingle(false, input));
    }
  }

  /** The seed decides on dropout, so that a resumed run goes on as it would have. */
  void train(INDArray sequences, long seed, INDArray into) {
    Nd4j.getRandom().setSeed(seed == 0 ? 1 : seed);
    Map<String, INDArray> all = graph.feedForward(new INDArray[] {sequences.dup('f')}, true, false);
    activations.addAll(all.values());
    into.assign(requireNonNull(all.get(graph.getConfiguration().getNetworkOutputs().get(0))));
  }

  /** Gives each parameter's gradient, by its key. */
  void backward(INDArray errors, BiConsumer<String, INDArray> gradients) {
    try (INDArray own = errors.dup('f')) {
      graph.backpropGradient(own).gradientForVariable().forEach(gradients);
    }
    freeActivations();
  }

  private void freeActivations() {
    graph.clear();
    graph.clearLayersStates();
    activations.stream().filter(INDArray::closeable).forEach(INDArray::close);
    activations.clear();
  }

  /** The graph's own {@code close} is not called: it would destroy other graphs' workspaces. */
  @Override
  public void close() {
    freeActivations();
    Stream.of(graph.params(), graph.getFlattenedGradients())
        .filter(array -> array != null && array.closeable())
        .forEach(INDArray::close);
  }
}
