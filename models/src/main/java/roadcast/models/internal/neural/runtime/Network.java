package roadcast.models.internal.neural.runtime;

import static java.util.Objects.requireNonNull;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration.GraphBuilder;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.WorkspaceMode;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.jspecify.annotations.Nullable;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Passes;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Parameter;

/**
 * A {@link ComputationGraph} of hand-written operators, under a masked loss.
 *
 * <p>DL4J's workspaces are off, because the kernels lend the memory. Its updaters are not used
 * either: they divide by dimension 0, and clip layer by layer.
 */
public final class Network implements Backpropagation, AutoCloseable {
  private static final String INPUT = "input";
  private static final String LOSS = "loss";

  private final LayerGraph layers;
  private final List<Parameter> all;
  private final int trained;
  private final GraphMemory memory;
  private final ComputationGraph graph;

  private record Forecast(Shape shape, Supplier<float[]> values) {}

  private record Problem(Shape input, Shape labels, Criterion criterion) {}

  private record Outcome(DoubleSupplier loss, DoubleSupplier norm) {}

  private final Passes<Shape, Forecast> forecasts;
  private final Passes<Problem, Outcome> steps;
  private @Nullable Outcome last;

  /** Of operators in sequence. */
  public Network(List<? extends Operator> chain, Kernels kernels) {
    this(LayerGraph.chain(chain), kernels);
  }

  /** Builds the graph, with all parameters 0. */
  public Network(LayerGraph layers, Kernels kernels) {
    this.layers = layers;
    this.all = layers.parameters();
    this.trained = (int) layers.trained();
    this.memory = new GraphMemory(kernels, all);
    this.forecasts = kernels.passes();
    this.steps = kernels.passes();
    GraphBuilder builder =
        new NeuralNetConfiguration.Builder()
            .dataType(kernels.workspace().dataType())
            .miniBatch(false)
            .trainingWorkspaceMode(WorkspaceMode.NONE)
            .inferenceWorkspaceMode(WorkspaceMode.NONE)
            .graphBuilder()
            .addInputs(INPUT);
    List<String> names = new ArrayList<>(List.of(INPUT));
    for (LayerGraph.Vertex vertex : layers.vertices()) {
      long count = vertex.operator().parameters().stream().mapToLong(Parameter::length).sum();
      builder.addVertex(
          vertex.name(),
          new OperatorVertex(names.size() - 1, count, memory),
          vertex.inputs().stream()
              .distinct()
              .map(from -> names.get(from + 1))
              .toArray(String[]::new));
      names.add(vertex.name());
    }
    builder.addLayer(LOSS, new LossConfig(memory), names.get(names.size() - 1));
    graph = new ComputationGraph(builder.setOutputs(LOSS).build());
    graph.init(memory.parameters.handle(), false);
  }

  LayerGraph layers() {
    return layers;
  }

  /** How many of the parameters, from the first, are trained. The rest are statistics. */
  public int trained() {
    return trained;
  }

  public Kernels kernels() {
    return memory.kernels;
  }

  /** All parameters, layer after layer, as one row. */
  public Matrix parameters() {
    return memory.parameters.row();
  }

  /** The last gradient, laid out as the parameters are. */
  public Matrix gradient() {
    if (!memory.hasGradient()) {
      graph.initGradientsView();
      memory.adoptGradient(graph.getFlattenedGradients());
    }
    return memory.gradient().row();
  }

  /** The last gradient of each layer that has parameters. */
  public List<float[]> gradientByLayer() {
    FloatBuffer whole = FloatBuffer.wrap(gradient().read());
    List<float[]> pieces =
        layers.vertices().stream()
            .filter(vertex -> vertex.trained() > 0)
            .map(vertex -> new float[(int) vertex.trained()])
            .toList();
    pieces.forEach(whole::get);
    return pieces;
  }

  /** Draws every parameter's starting value. */
  public void initialize(SplittableRandom random) {
    float[] values = new float[memory.parameters.length()];
    int at = 0;
    for (Parameter parameter : all) {
      for (int i = 0; i < parameter.length(); i++) {
        values[at++] = (float) (parameter.centre() + parameter.spread() * random.nextDouble(-1, 1));
      }
    }
    for (LayerGraph.Vertex vertex : layers.vertices()) {
      vertex
          .operator()
          .startingValues(random)
          .forEach(
              (parameter, own) ->
                  System.arraycopy(own, 0, values, memory.offset(parameter), own.length));
    }
    parameters().write(values);
  }

  /** Takes the values of the parameters that another network has too, through shared layers. */
  public void copyFrom(Network other) {
    float[] values = parameters().read();
    float[] theirs = other.parameters().read();
    for (Parameter parameter : all) {
      int from = other.memory.offset(parameter);
      if (from >= 0) {
        System.arraycopy(theirs, from, values, memory.offset(parameter), parameter.length());
      }
    }
    parameters().write(values);
  }

  /** The last layer's output. */
  public HostTensor output(NetworkInputs inputs) {
    memory.stage(inputs, null, null);
    Forecast forecast = forecasts.run(inputs.main().shape(), this::forward);
    return new HostTensor(forecast.shape(), forecast.values().get());
  }

  private Forecast forward() {
    memory.begin(layers, false);
    graph.outputSingle(false, memory.placeholder);
    Tensor output = memory.pass().output();
    return new Forecast(output.shape(), kernels().fetch(output.matrix()));
  }

  @Override
  public double backpropagate(
      NetworkInputs inputs, HostTensor labels, Criterion criterion, SplittableRandom random) {
    memory.stage(inputs, labels, random);
    Problem problem = new Problem(inputs.main().shape(), labels.shape(), criterion);
    last = steps.run(problem, () -> forwardAndBack(criterion));
    return last.loss().getAsDouble();
  }

  private Outcome forwardAndBack(Criterion criterion) {
    memory.begin(layers, true);
    kernels().ops().zero(gradient());
    LossVertex output = (LossVertex) graph.getLayer(LOSS);
    output.use(criterion);
    graph.setInputs(memory.placeholder);
    graph.setLabels(memory.placeholder);
    graph.computeGradientAndScore();
    return new Outcome(output.loss(), kernels().norm(gradient()));
  }

  @Override
  public double gradientNorm() {
    return requireNonNull(last, "no gradient has been computed").norm().getAsDouble();
  }

  /** The graph's own {@code close} is not called: it would destroy other graphs' workspaces. */
  @Override
  public void close() {
    forecasts.close();
    steps.close();
    memory.close();
  }
}
