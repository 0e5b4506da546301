package roadcast.models.internal.neural;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import roadcast.models.TrainingSettings.Loss;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.graph.LayerGraph.Vertex;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.Pass;
import roadcast.models.internal.neural.runtime.Network;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/** A network with random parameters, an input and random targets, all fixed by seeds. */
final class LayerTrial implements AutoCloseable {
  private static final Criterion SQUARES = new Criterion(Loss.MSE, 1);

  /** A share of the values moved, so small that it seldom crosses the corner of a ReLU. */
  private static final double STEP = 2e-7;

  /** One parameter's place among the network's. */
  record Block(String name, Parameter parameter, int start) {
    double[] of(double[] all) {
      return Arrays.copyOfRange(all, start, start + parameter.length());
    }
  }

  /** Outputs its parameter, so that the next layer's input is checked as parameters are. */
  private record Source(Parameter input) implements Layer {
    @Override
    public List<Parameter> parameters() {
      return List.of(input);
    }

    @Override
    public Activation forward(Tensor x, Pass pass) {
      Tensor y = pass.tensor(x.shape());
      pass.kernels().ops().copy(pass.value(input), y.matrix());
      return new Activation(
          y,
          dy -> {
            pass.kernels().ops().add(dy.matrix(), pass.gradient(input));
            return dy;
          });
    }
  }

  /** Passes its input on. A network needs a parameter, and this has one. */
  record Idle(List<Parameter> parameters) implements Layer {
    Idle() {
      this(List.of(new Parameter("idle", 1, 1, 0, 0)));
    }

    @Override
    public Activation forward(Tensor x, Pass pass) {
      return new Activation(x, dy -> dy);
    }
  }

  final Network network;
  final List<Block> blocks = new ArrayList<>();
  private final List<Block> statistics = new ArrayList<>();
  final double[] parameters;
  private final NetworkInputs input;
  private final DoubleTensor labels;

  /** The input is a parameter too, before all others. */
  static LayerTrial withInputGradient(LayerGraph graph, DoubleTensor input, Kernels kernels) {
    int channels = input.shape.channels();
    Layer source = new Source(new Parameter("x", input.values.length / channels, channels, 0, 0));
    return new LayerTrial(after(source, graph), input, kernels);
  }

  static LayerTrial withInputGradient(List<Layer> layers, DoubleTensor input, Kernels kernels) {
    return withInputGradient(LayerGraph.chain(layers), input, kernels);
  }

  /** A graph that reads a layer's output in place of the input. */
  static LayerGraph after(Layer first, LayerGraph graph) {
    List<Vertex> all =
        new ArrayList<>(List.of(new Vertex("first", first, List.of(LayerGraph.INPUT))));
    for (Vertex vertex : graph.vertices()) {
      all.add(
          new Vertex(
              vertex.name(), vertex.operator(), vertex.inputs().stream().map(i -> i + 1).toList()));
    }
    return new LayerGraph(all);
  }

  LayerTrial(LayerGraph graph, DoubleTensor input, Kernels kernels) {
    this.network = new Network(graph, kernels);
    this.input = input.inputs();
    parameters = new double[network.parameters().length()];
    SplittableRandom random = new SplittableRandom(2);
    int at = 0;
    IdentityHashMap<Parameter, Vertex> owners = new IdentityHashMap<>();
    graph
        .vertices()
        .forEach(
            vertex -> vertex.operator().parameters().forEach(each -> owners.put(each, vertex)));
    for (Parameter parameter : graph.parameters()) {
      Vertex owner = owners.get(parameter);
      (parameter.trained() ? blocks : statistics)
          .add(new Block(owner.name() + "." + parameter.name(), parameter, at));
      // Gains of exactly 1 and biases of 0 would hide faults.
      double spread = parameter.spread() == 0 ? 0.5 : parameter.spread();
      for (int j = 0; j < parameter.length(); j++) {
        parameters[at++] =
            owner.operator() instanceof Source
                ? input.values[j]
                : (float) (parameter.centre() + spread * random.nextDouble(-1, 1));
      }
    }
    network.parameters().write(Numbers.floats(parameters));
    Shape shape = network.output(this.input).shape();
    labels = DoubleTensor.random(shape.withSteps(3 * shape.steps()), 1, 0.5, random);
  }

  DoubleTensor output() {
    return DoubleTensor.of(network.output(input));
  }

  /** Also computes the gradient. Every call draws the same masks, and leaves the statistics. */
  double loss() {
    double loss = network.backpropagate(input, labels.host(), SQUARES, new SplittableRandom(3));
    for (Block block : statistics) {
      network
          .parameters()
          .columns(block.start(), block.parameter().length())
          .write(Numbers.floats(block.of(parameters)));
    }
    return loss;
  }

  /** What the loss should be for an output. */
  double lossOf(DoubleTensor output) {
    int n = output.values.length;
    double[] all = labels.values;
    return Numbers.sum(
        n, i -> all[2 * n + i] * Math.pow((output.values[i] - all[i]) * all[n + i], 2));
  }

  /** In the kernels' own precision. */
  double[] gradient() {
    loss();
    return network.kernels().workspace().dataType() == DataType.DOUBLE
        ? network.gradient().storage().handle().toDoubleVector()
        : Numbers.doubles(network.gradient().read());
  }

  /** By name, for a network with one layer that has parameters of that name. */
  Formulas.Weights weights() {
    Map<String, Block> named = new HashMap<>();
    Stream.concat(blocks.stream(), statistics.stream())
        .forEach(block -> named.put(block.parameter().name(), block));
    return (name, row, column) -> {
      Block block = named.get(name);
      return parameters[block.start() + row * block.parameter().columns() + column];
    };
  }

  /** Moves each block in a random direction, along which an error in any one value shows. */
  void assertFiniteDifferences() {
    double[] gradient = gradient();
    double rounding = 2e-8 * loss();
    SplittableRandom random = new SplittableRandom(4);
    for (Block block : blocks) {
      double[] own = block.of(gradient);
      double[] direction = random.doubles(own.length, -1, 1).toArray();
      double step = STEP * Math.max(1, Numbers.largest(block.of(parameters)));
      double measured =
          (lossAfter(block, direction, step) - lossAfter(block, direction, -step)) / (2 * step);
      double length = Math.sqrt(Numbers.sum(own.length, i -> own[i] * own[i]));
      assertThat(Numbers.sum(own.length, i -> own[i] * direction[i]))
          .as("slope along " + block.name())
          .isFinite()
          .isCloseTo(measured, within(1e-6 * length + rounding));
    }
  }

  private double lossAfter(Block block, double[] direction, double step) {
    double[] moved = parameters.clone();
    for (int i = 0; i < direction.length; i++) {
      moved[block.start() + i] += step * direction[i];
    }
    network.parameters().storage().handle().data().asNioDouble().put(0, moved);
    return loss();
  }

  /** Compares each block on its own scale, or on a hundredth of the whole's if that is larger. */
  void assertGradient(double[] expected, double tolerance) {
    double[] actual = gradient();
    double floor = Numbers.largest(expected) / 100;
    for (Block block : blocks) {
      double scale = Math.max(floor, Numbers.largest(block.of(expected)));
      Numbers.assertWithin(block.name(), block.of(actual), block.of(expected), tolerance * scale);
    }
  }

  @Override
  public void close() {
    network.close();
  }
}
