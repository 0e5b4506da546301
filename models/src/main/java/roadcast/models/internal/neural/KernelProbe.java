package roadcast.models.internal.neural;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.support.Words;
import roadcast.models.AdamStep;
import roadcast.models.ModelState;
import roadcast.models.TrainingSettings.Loss;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.graph.NetBuilder;
import roadcast.models.internal.neural.kernels.Criterion;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.layers.ClusterConv;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.Dropout;
import roadcast.models.internal.neural.layers.Embeddings;
import roadcast.models.internal.neural.layers.GatedTemporalConv;
import roadcast.models.internal.neural.layers.GraphConv;
import roadcast.models.internal.neural.layers.GridConv;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.LayerNorm;
import roadcast.models.internal.neural.layers.MaxPool;
import roadcast.models.internal.neural.layers.NodeMixing;
import roadcast.models.internal.neural.layers.Reshape;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.layers.recurrent.EncoderDecoder;
import roadcast.models.internal.neural.layers.recurrent.ReceptiveField;
import roadcast.models.internal.neural.layers.recurrent.Recurrent;
import roadcast.models.internal.neural.networks.GraphOperators;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.Network;
import roadcast.models.internal.neural.runtime.NetworkInputs;
import roadcast.models.network.Axis;

/**
 * Runs every layer, loss and optimiser step on fixed inputs, so that two kinds of kernels, or two
 * devices, can be compared.
 */
public final class KernelProbe {
  private static final Shape INPUT = new Shape(5, 11, 27, 6);
  private static final Criterion SQUARES = new Criterion(Loss.MSE, 1);

  private KernelProbe() {}

  /** One of each operator, by name, behind a linear layer that shows its input's gradient. */
  public static Map<String, LayerGraph> graphs() {
    Map<String, UnaryOperator<GraphVariable>> all = new LinkedHashMap<>();
    layers(INPUT.nodes(), INPUT.channels())
        .forEach((name, layer) -> all.put(name, x -> x.through("probed", layer)));
    all.putAll(compositions());
    Map<String, LayerGraph> graphs = new LinkedHashMap<>();
    all.forEach((name, definition) -> graphs.put(name, graph(definition)));
    return graphs;
  }

  private static LayerGraph graph(UnaryOperator<GraphVariable> definition) {
    NetBuilder builder = new NetBuilder(INPUT);
    return builder.build(definition.apply(builder.input().linear(INPUT.channels())));
  }

  private static Map<String, UnaryOperator<GraphVariable>> compositions() {
    Map<String, UnaryOperator<GraphVariable>> all = new LinkedHashMap<>();
    all.put("residual block", x -> x.plus(x.linear(5).relu().linear(x.channels())));
    all.put("join", x -> x.join(x.builder().side(SideInput.TRENDS, x.steps(), x.nodes(), 2)));
    // More clusters than one product takes.
    int[] forty = IntStream.range(0, 40).map(cluster -> 1 + cluster % 3).toArray();
    all.put(
        "many clusters, beside their input",
        x -> x.join(x.linear(80).through("clusters", ClusterConv.linear(2, forty))));
    all.put(
        "max pooling of picked nodes",
        x ->
            x.plus(
                x.mixed("pick", new NodeMixing(spread(8, x.nodes())))
                    .through("pool", MaxPool.NODES)
                    .mixed("spread", new NodeMixing(spread(x.nodes(), 4)))));
    all.put("dilated convolutions", x -> x.padSteps(7).gatedConv(2, 3, 5).conv(2, 2, 3));
    all.put(
        "arithmetic",
        x ->
            x.tanh()
                .times(x.steps(1, 1).sigmoid())
                .minus(x.channels(2, 1).mean(Axis.NODES))
                .plus(1));
    all.put("linear on a join", x -> x.join(x.tanh()).linear(3));
    all.put("normalisation of channels", GraphVariable::layerNorm);
    all.put("batch normalisation", GraphVariable::batchNorm);
    all.put(
        "attention over steps",
        x -> x.scores(x.tanh(), Axis.STEPS, 2).softmax(2).weigh(x, Axis.STEPS, 2));
    all.put(
        "learned adjacency",
        x -> x.builder().parameter(1, x.nodes(), x.nodes(), 1).softmax(1).weigh(x, Axis.NODES, 1));
    all.put(
        "lookup",
        x -> x.join(x.builder().side(SideInput.CALENDAR, x.steps(), 1, 1).embedded("table", 3, 2)));
    return all;
  }

  private static Map<String, Layer> layers(int nodes, int channels) {
    RoadGraph.Builder chain = RoadGraph.builder(nodes);
    for (int node = 2; node < nodes; node++) {
      chain.add(node - 1, node, 1f / node).add(node, 1 + node / 3, 0.5f);
    }
    RoadGraph graph = chain.build();
    Map<String, Layer> layers = new LinkedHashMap<>();
    layers.put("dense", Dense.linear(channels, 7));
    layers.put("dense with ReLU", Dense.linear(channels, 7).rectified());
    layers.put("gated convolution", new GatedTemporalConv(3, channels, channels));
    layers.put("gated convolution, projected", new GatedTemporalConv(2, channels, 9));
    layers.put(
        "gated convolution, squeezed", new GatedTemporalConv(3, channels, 16).withBottleneck(4));
    layers.put(
        "Chebyshev convolution",
        GraphConv.chebyshev(GraphOperators.scaledLaplacian(graph), channels, 3));
    layers.put(
        "first-order convolution",
        GraphConv.firstOrder(GraphOperators.renormalizedAdjacency(graph), channels));
    layers.put("layer normalisation", new LayerNorm(nodes, channels));
    layers.put("dropout", new Dropout(0.3));
    SparseMatrix along = GraphOperators.randomWalk(graph, false);
    ReceptiveField diffusion =
        new ReceptiveField.Diffusion(List.of(along, GraphOperators.randomWalk(graph, true)), 2);
    layers.put(
        "diffusion encoder and decoder",
        new EncoderDecoder(diffusion, channels, 2, List.of(8, 5), 3));
    layers.put("GRU", Recurrent.gru(channels, List.of(5)));
    layers.put("LSTM", Recurrent.lstm(channels, List.of(5, 4)));
    layers.put("ConvLSTM", Recurrent.convLstm(nodes, 3, channels, List.of(5, 4)));
    layers.put("multi-kernel convolution", ClusterConv.relu(3, new int[] {1, channels - 1}, 4));
    int[] manyClusters = IntStream.range(0, channels).map(cluster -> 1 + cluster % 3).toArray();
    layers.put("dense, by cluster", ClusterConv.linear(1, manyClusters));
    layers.put("convolution of steps and nodes", new GridConv(3, channels, 4));
    layers.put("max pooling of steps", MaxPool.STEPS);
    layers.put("max pooling of nodes", MaxPool.NODES);
    layers.put("embeddings", new Embeddings(List.of(3, 7), 4));
    layers.put("summed embeddings", Embeddings.summed(List.of(3, 7), channels));
    layers.put("mix of nodes", new NodeMixing(along));
    layers.put("regrouping", Reshape.flatten());
    return layers;
  }

  private static SparseMatrix spread(int rows, int columns) {
    return SparseMatrix.of(
        rows,
        columns,
        IntStream.range(0, rows)
            .mapToObj(row -> new SparseMatrix.Cell(row, 3 * row % columns, 1 + row / 4.0))
            .toList());
  }

  /** The results, each under the name of what it checks. */
  public static ModelState run(Kernels kernels) {
    ModelState results = new ModelState();
    graphs().forEach((name, graph) -> probe(name, graph, SQUARES, kernels, results));
    for (Loss loss : Loss.values()) {
      probe(
          Words.of(loss) + " loss",
          graph(x -> x.linear(4)),
          new Criterion(loss, 0.7),
          kernels,
          results);
    }
    probeOptimiser(kernels, results);
    return results;
  }

  private static void probe(
      String name, LayerGraph graph, Criterion criterion, Kernels kernels, ModelState results) {
    SplittableRandom random = new SplittableRandom(0);
    try (Network network = new Network(graph, kernels)) {
      // That leaves the statistics at their starting values.
      network.initialize(random);
      network
          .parameters()
          .columns(0, network.trained())
          .write(uniform(network.trained(), -1, random));
      NetworkInputs input =
          new NetworkInputs(
              new HostTensor(INPUT, uniform((int) INPUT.length(), -1, random)), KernelProbe::side);
      HostTensor output = network.output(input);
      Shape shape = output.shape().withSteps(3 * output.shape().steps());
      HostTensor labels = new HostTensor(shape, uniform((int) shape.length(), 0, random));
      double loss = network.backpropagate(input, labels, criterion, random);
      float[] gradient = network.gradient().read();
      int first = (int) graph.vertices().get(0).trained();
      int own = first == gradient.length ? 0 : first;
      results
          .putFloats(name + ": output", output.values())
          .putFloats(name + ": loss", (float) loss)
          .putFloats(name + ": gradients", Arrays.copyOfRange(gradient, own, gradient.length))
          .putFloats(name + ": gradients of its input", Arrays.copyOf(gradient, first));
    }
  }

  /** The numbers 0, 1 and 2, which serve as values, as switches and as indices. */
  private static HostTensor side(SideInput side, Shape shape) {
    HostTensor values = new HostTensor(shape);
    SplittableRandom random = new SplittableRandom(side.name().length());
    for (int i = 0; i < values.values().length; i++) {
      values.values()[i] = random.nextInt(3);
    }
    return values;
  }

  private static void probeOptimiser(Kernels kernels, ModelState results) {
    int length = 5000;
    try (Storage storage = kernels.workspace().allocate(4L * length)) {
      Matrix all = storage.matrix(0, 4, length);
      all.write(uniform(4 * length, 0, new SplittableRandom(0)));
      results.putFloats(
          "optimiser: gradient's norm", (float) kernels.norm(all.rows(1, 1)).getAsDouble());
      AdamStep step = new AdamStep(0.5, 0.8, 0.9, 0.01, 0.5, 0.1, 0.9);
      kernels.adam(step, all.rows(0, 1), all.rows(1, 1), all.rows(2, 1), all.rows(3, 1));
      results
          .putFloats("optimiser: parameters", all.rows(0, 1).read())
          .putFloats("optimiser: moments", all.rows(2, 2).read());
    }
  }

  static float[] uniform(int length, double least, SplittableRandom random) {
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) random.nextDouble(least, 1);
    }
    return values;
  }

  /** The largest difference between two results, as a share of the first's largest value. */
  public static double difference(float[] expected, float[] actual) {
    double largest = Float.MIN_NORMAL;
    double difference = expected.length == actual.length ? 0 : Double.NaN;
    for (int i = 0; i < Math.min(expected.length, actual.length); i++) {
      largest = Math.max(largest, Math.abs(expected[i]));
      difference = Math.max(difference, Math.abs(expected[i] - actual[i]));
    }
    return difference / largest;
  }
}
