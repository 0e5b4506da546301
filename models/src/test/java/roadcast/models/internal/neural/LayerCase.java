package roadcast.models.internal.neural;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.Formulas.Formula;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.graph.LayerGraph;
import roadcast.models.internal.neural.graph.NetBuilder;
import roadcast.models.internal.neural.kernels.Shape;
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

/**
 * A layer with its formula and an input. A new layer needs one more entry in {@link #KINDS}.
 *
 * @param tolerance of single precision, as a share of the largest value compared
 */
record LayerCase(
    String name, LayerGraph graph, Formula formula, DoubleTensor input, double tolerance) {
  record Subject(UnaryOperator<GraphVariable> definition, Formula formula) {
    Subject(Layer layer, Formula formula) {
      this((GraphVariable x) -> x.through("layer", layer), formula);
    }
  }

  /** Makes a layer for any input with up to {@code widest} channels. */
  private record Kind(String name, int widest, Function<Shape, Subject> maker) {}

  /** More columns than the fused kernels take at once. */
  private static final int WIDE = 2100;

  /** The side of a square matrix with more values than that. */
  private static final int SQUARE = 47;

  private static final double USUAL = 2e-5;
  private static final Shape ORDINARY = new Shape(5, 7, 3, 4);

  private static final List<Kind> KINDS =
      List.of(
          new Kind("dense", WIDE, x -> dense(x, 1)),
          new Kind("dense with ReLU", WIDE, x -> relu(x, 5)),
          new Kind("gated", SQUARE, x -> gated(x, 3, x.channels())),
          new Kind("gated, projected", WIDE, x -> gated(x, 2, 6)),
          new Kind("gated, squeezed", WIDE, LayerCase::squeezed),
          new Kind("Chebyshev", SQUARE, x -> chebyshev(x, 3)),
          new Kind("first-order", SQUARE, LayerCase::firstOrder),
          new Kind("layer norm", WIDE, LayerCase::layerNorm),
          new Kind("dropout", WIDE, x -> new Subject(new Dropout(0.4), (same, w) -> same)),
          new Kind("GRU", SQUARE, x -> gru(x, List.of(3))),
          new Kind("LSTM", SQUARE, x -> lstm(x, List.of(3))),
          new Kind("ConvLSTM", SQUARE, x -> convLstm(x, 3, List.of(3))),
          new Kind("encoder and decoder", SQUARE, x -> encoderDecoder(x, 1, 2, List.of(3), 2)),
          new Kind("multi-kernel", SQUARE, x -> multiKernel(x, 2)),
          new Kind("dense by cluster", SQUARE, x -> byCluster(x, 1)),
          new Kind("grid", SQUARE, x -> grid(x, 5)),
          new Kind(
              "pooled steps", WIDE, x -> new Subject(MaxPool.STEPS, SpatialFormulas::poolSteps)),
          new Kind(
              "pooled nodes", WIDE, x -> new Subject(MaxPool.NODES, SpatialFormulas::poolNodes)),
          new Kind(
              "flattened", WIDE, x -> new Subject(Reshape.flatten(), SpatialFormulas::flatten)),
          new Kind(
              "embeddings",
              WIDE,
              x -> new Subject(new Embeddings(List.of(3, 5), 7), SpatialFormulas.embeddings(2, 7))),
          new Kind(
              "summed embeddings",
              WIDE,
              x ->
                  new Subject(
                      Embeddings.summed(List.of(3, 5), x.channels()),
                      SpatialFormulas::summedEmbeddings)),
          new Kind("residual", SQUARE, LayerCase::residual),
          new Kind(
              "join",
              WIDE,
              x ->
                  new Subject(
                      in -> in.join(in.builder().side(SideInput.TRENDS, x.steps(), x.nodes(), 2)),
                      (in, w) -> in.beside(in.side(x.withChannels(2))))),
          new Kind("mix", WIDE, LayerCase::mix));

  private static List<Shape> shapes(int widest) {
    return List.of(
        ORDINARY,
        new Shape(4, 1, 3, 4),
        new Shape(4, 5, 1, 4),
        new Shape(4, 5, 3, 1),
        new Shape(1, 5, 3, 4),
        new Shape(3, 1, 1, 3),
        new Shape(1, 1, 1, 1),
        // Several tiles for each of three threads.
        new Shape(4, 37, 23, 3),
        new Shape(3, 3, widest == WIDE ? 2 : 50, widest));
  }

  static List<LayerCase> all() {
    List<LayerCase> cases = new ArrayList<>();
    for (Kind kind : KINDS) {
      for (Shape shape : shapes(kind.widest())) {
        cases.add(of(kind.name(), kind.maker().apply(shape), shape, 0, 1, USUAL));
      }
    }
    for (Shape shape : List.of(new Shape(1, 1, 1, 2), new Shape(3, 19, 15, 6))) {
      Primitives.on(shape)
          .forEach((name, subject) -> cases.add(of(name, subject, shape, 0, 1, USUAL)));
    }
    Shape wide = new Shape(1, 2, 2, WIDE);
    Stream.of("softmax", "channel norm", "batch norm")
        .forEach(name -> cases.add(of(name, Primitives.on(wide).get(name), wide, 0, 30, 1e-4)));
    Shape x = ORDINARY;
    Shape few = new Shape(2, 2, 2, 3);
    cases.add(of("dense, wide output", relu(few, WIDE), few, 0, 1, USUAL));
    cases.add(of("gated, wide output", gated(few, 2, WIDE), few, 0, 1, USUAL));
    cases.add(of("gated, one output", gated(x, 3, 1), x, 0, 1, USUAL));
    cases.add(of("gated, kernel 1", gated(x, 1, x.channels()), x, 0, 1, USUAL));
    cases.add(of("gated, whole window", gated(x, x.steps(), 2), x, 0, 1, USUAL));
    cases.add(of("gated, saturated", gated(x, 3, x.channels()), x, 0, 300, 1e-4));
    for (int order : new int[] {1, 2, 8}) {
      cases.add(of("Chebyshev of order " + order, chebyshev(x, order), x, 0, 1, USUAL));
    }
    // Single precision holds a mean of 1,000 to 3e-5; a variance from raw squares would be 20% off.
    cases.add(of("layer norm, large mean", layerNorm(x), x, 1000, 1, 1e-3));
    cases.add(of("layer norm, constant input", layerNorm(x), x, 2, 0, USUAL));
    Shape even = new Shape(2, 4, 7, 6);
    Map<String, Subject> others = new LinkedHashMap<>();
    others.put("GRU, stacked", gru(even, List.of(3, 2)));
    others.put("ConvLSTM, stacked", convLstm(even, 3, List.of(2, 3)));
    others.put("encoder and decoder, stacked", encoderDecoder(even, 2, 3, List.of(3, 2), 3));
    others.put("ConvLSTM, wider than its nodes", convLstm(even, 11, List.of(2)));
    others.put("encoder and decoder, no hops", encoderDecoder(even, 0, 1, List.of(2), 3));
    others.put("encoder and decoder, one step", encoderDecoder(even, 3, 1, List.of(2), 1));
    others.put("multi-kernel, one cluster", multiKernel(even, 6));
    others.put("dense by cluster, several inputs", byCluster(even, 3));
    others.put("grid, kernel 1", grid(even, 1));
    others.put("pooled nodes, even", new Subject(MaxPool.NODES, SpatialFormulas::poolNodes));
    others.put(
        "nodes to channels",
        new Subject(Reshape.nodesToChannels(), SpatialFormulas::nodesToChannels));
    others.put(
        "channels to nodes",
        new Subject(Reshape.channelsToNodes(3), SpatialFormulas.channelsToNodes(3)));
    others.put(
        "channels to steps",
        new Subject(Reshape.channelsToSteps(3), SpatialFormulas.channelsToSteps(3)));
    others.put(
        "beside",
        new Subject(
            in -> in.join(in.linear(2)), (in, w) -> in.beside(Formulas.dense(2).apply(in, w))));
    others.forEach((name, subject) -> cases.add(of(name, subject, even, 0, 1, USUAL)));
    // More clusters than the portable kernels take at once.
    Shape many = new Shape(3, 1, 4, 70);
    cases.add(of("multi-kernel, many clusters", multiKernel(many, 1), many, 0, 1, USUAL));
    cases.add(of("LSTM, saturated", lstm(x, List.of(3)), x, 0, 300, 1e-3));
    return cases;
  }

  private static LayerCase of(
      String name, Subject subject, Shape shape, double centre, double spread, double tolerance) {
    DoubleTensor input = DoubleTensor.random(shape, centre, spread, new SplittableRandom(1));
    NetBuilder net = new NetBuilder(shape);
    return new LayerCase(
        name,
        net.build(subject.definition().apply(net.input())),
        subject.formula(),
        input,
        tolerance);
  }

  private static Subject dense(Shape x, int outputs) {
    return new Subject(Dense.linear(x.channels(), outputs), Formulas.dense(outputs));
  }

  private static Subject relu(Shape x, int outputs) {
    return new Subject(
        Dense.linear(x.channels(), outputs).rectified(),
        Formulas.rectified(Formulas.dense(outputs)));
  }

  private static Subject gated(Shape x, int kernel, int outputs) {
    int taps = Math.min(kernel, x.steps());
    return new Subject(
        new GatedTemporalConv(taps, x.channels(), outputs), Formulas.gated(taps, outputs));
  }

  private static Subject squeezed(Shape x) {
    int taps = Math.min(3, x.steps());
    return new Subject(
        new GatedTemporalConv(taps, x.channels(), 8).withBottleneck(3),
        Formulas.squeezed(Formulas.gated(taps, 8), 3));
  }

  private static Subject chebyshev(Shape x, int order) {
    SparseMatrix a = lopsided(x.nodes());
    return new Subject(GraphConv.chebyshev(a, x.channels(), order), Formulas.chebyshev(a, order));
  }

  private static Subject firstOrder(Shape x) {
    SparseMatrix a = lopsided(x.nodes());
    return new Subject(GraphConv.firstOrder(a, x.channels()), Formulas.firstOrder(a));
  }

  private static Subject layerNorm(Shape x) {
    return new Subject(new LayerNorm(x.nodes(), x.channels()), Formulas::layerNorm);
  }

  private static Subject gru(Shape x, List<Integer> units) {
    return new Subject(Recurrent.gru(x.channels(), units), RecurrentFormulas.gru(units));
  }

  private static Subject lstm(Shape x, List<Integer> units) {
    return new Subject(
        Recurrent.lstm(x.channels(), units),
        RecurrentFormulas.lstm(units, RecurrentFormulas.SELF, false));
  }

  private static Subject convLstm(Shape x, int kernel, List<Integer> units) {
    return new Subject(
        Recurrent.convLstm(x.nodes(), kernel, x.channels(), units),
        RecurrentFormulas.lstm(units, RecurrentFormulas.line(kernel), true));
  }

  private static Subject encoderDecoder(
      Shape x, int hops, int decoderInputs, List<Integer> units, int horizon) {
    List<SparseMatrix> walks =
        List.of(lopsided(x.nodes()), GraphOperators.randomWalk(Roads.directed(x.nodes()), true));
    return new Subject(
        new EncoderDecoder(
            new ReceptiveField.Diffusion(walks, hops), x.channels(), decoderInputs, units, horizon),
        RecurrentFormulas.encoderDecoder(
            RecurrentFormulas.diffusion(walks, hops), decoderInputs, units, horizon));
  }

  /** The first cluster has {@code first} channels, and the others have one or two. */
  private static Subject multiKernel(Shape x, int first) {
    IntStream.Builder sizes = IntStream.builder();
    for (int left = x.channels(), size = first; left > 0; left -= size, size = 1 + size % 2) {
      sizes.add(Math.min(left, size));
    }
    int[] inputs = sizes.build().toArray();
    int taps = Math.min(3, x.steps());
    return new Subject(
        ClusterConv.relu(taps, inputs, 3), SpatialFormulas.multiKernel(taps, inputs, 3));
  }

  private static Subject byCluster(Shape x, int inputs) {
    int[] outputs = IntStream.range(0, x.channels() / inputs).map(g -> 3 - g % 3).toArray();
    return new Subject(
        ClusterConv.linear(inputs, outputs), SpatialFormulas.byCluster(inputs, outputs));
  }

  private static Subject grid(Shape x, int kernel) {
    return new Subject(new GridConv(kernel, x.channels(), 3), SpatialFormulas.gridConv(kernel, 3));
  }

  private static Subject residual(Shape x) {
    Formula inner = Formulas.dense(x.channels());
    Layer embed = new Embeddings(List.of(3), 2);
    return new Subject(
        in -> in.plus(in.through("embed", embed).linear(x.channels())),
        (in, w) -> {
          DoubleTensor f = inner.apply(SpatialFormulas.embeddings(1, 2).apply(in, w), w);
          return new DoubleTensor(x, (t, n, b, c) -> in.at(t, n, b, c) + f.at(t, n, b, c));
        });
  }

  /** To more nodes than there were, of which the last gets nothing. */
  private static Subject mix(Shape x) {
    List<SparseMatrix.Cell> cells = new ArrayList<>();
    for (int node = 0; node < x.nodes(); node++) {
      cells.add(new SparseMatrix.Cell(node + 1, node, 0.5));
      cells.add(new SparseMatrix.Cell(node / 2, node, -0.25 * node));
    }
    SparseMatrix a = SparseMatrix.of(x.nodes() + 2, x.nodes(), cells);
    return new Subject(new NodeMixing(a), (in, w) -> Formulas.alongNodes(a, in));
  }

  /** An operator that is not symmetric, so that a missing transposition shows. */
  private static SparseMatrix lopsided(int nodes) {
    return SparseMatrix.of(
        Roads.directed(nodes), node -> 0.4 - 0.3 * (node % 3), (from, to, weight) -> weight / 2);
  }

  @Override
  public String toString() {
    return name + " on " + input.shape;
  }
}
