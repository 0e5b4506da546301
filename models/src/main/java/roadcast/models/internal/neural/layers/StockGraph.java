package roadcast.models.internal.neural.layers;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.ndarray.INDArray;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.nd4j.Nd4jStorage;

/**
 * A graph of Deeplearning4j's own layers, as one layer from x [T][N][B][C] to y [1][N][B][outputs].
 * The graph is given a sequence [N B][C][T]. Its parameters live in the network like any others,
 * and are copied to a {@link StockInstance} for each pass.
 */
public final class StockGraph implements Layer {
  private final ComputationGraphConfiguration configuration;
  private final int outputs;

  /** Under the names that Deeplearning4j gives them. */
  private final Map<String, Parameter> parameters;

  /** Refuses a graph that does not make {@code outputs} values of an input of this shape. */
  public StockGraph(ComputationGraphConfiguration configuration, Shape input, int outputs) {
    this.configuration = configuration;
    this.outputs = outputs;
    try (StockInstance trial = instantiate()) {
      trial.requireOutputs(input.channels(), input.steps(), outputs);
      parameters = trial.parameters();
    }
  }

  public StockInstance instantiate() {
    return new StockInstance(configuration, 0);
  }

  @Override
  public List<Parameter> parameters() {
    return List.copyOf(parameters.values());
  }

  @Override
  public Map<Parameter, float[]> startingValues(SplittableRandom random) {
    Map<Parameter, float[]> values = new HashMap<>();
    try (StockInstance drawn = new StockInstance(configuration, random.nextLong())) {
      parameters.forEach((key, parameter) -> values.put(parameter, drawn.read(key)));
    }
    return values;
  }

  @Override
  public Shape output(Shape x) {
    return x.withSteps(1).withChannels(outputs);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    StockInstance graph = pass.instance(this);
    parameters.forEach(
        (key, parameter) -> graph.write(key, Nd4jStorage.array(pass.value(parameter))));
    Shape shape = x.shape();
    long rows = (long) shape.nodes() * shape.batch();
    INDArray sequences =
        Nd4jStorage.array(x.matrix())
            .reshape('c', shape.steps(), rows, shape.channels())
            .permute(1, 2, 0);
    Tensor y = pass.tensor(output(shape));
    INDArray forecast = Nd4jStorage.array(y.matrix());
    if (pass.training()) {
      graph.train(sequences, pass.random().nextLong(), forecast);
    } else {
      graph.infer(sequences, forecast);
    }
    return new Activation(
        y,
        dy -> {
          graph.backward(
              Nd4jStorage.array(dy.matrix()),
              (key, gradient) -> take(requireNonNull(parameters.get(key)), gradient, pass));
          // Only readings come before it, and they have no gradient.
          return pass.tensor(shape);
        });
  }

  /** For a running moment, Deeplearning4j's "gradient" is what to take away from it. */
  private static void take(Parameter parameter, INDArray gradient, Pass pass) {
    INDArray flat = gradient.reshape('c', parameter.rows(), parameter.columns());
    if (parameter.trained()) {
      Nd4jStorage.array(pass.gradient(parameter)).addi(flat);
    } else {
      Nd4jStorage.array(pass.value(parameter)).subi(flat);
    }
  }
}
