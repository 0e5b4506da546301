package roadcast.models.internal.neural.graph;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.ChannelSlice;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.DilatedConv;
import roadcast.models.internal.neural.layers.Dropout;
import roadcast.models.internal.neural.layers.NodeMixing;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Reshape;
import roadcast.models.internal.neural.layers.primitives.AffineMap;
import roadcast.models.internal.neural.layers.primitives.Arithmetic;
import roadcast.models.internal.neural.layers.primitives.AxisSum;
import roadcast.models.internal.neural.layers.primitives.BatchNorm;
import roadcast.models.internal.neural.layers.primitives.Broadcast;
import roadcast.models.internal.neural.layers.primitives.ChannelNorm;
import roadcast.models.internal.neural.layers.primitives.Join;
import roadcast.models.internal.neural.layers.primitives.LearnedMixing;
import roadcast.models.internal.neural.layers.primitives.Lookup;
import roadcast.models.internal.neural.layers.primitives.Nonlinearity;
import roadcast.models.internal.neural.layers.primitives.PairScores;
import roadcast.models.internal.neural.layers.primitives.Softmax;
import roadcast.models.internal.neural.layers.primitives.StepSlice;
import roadcast.models.internal.neural.layers.primitives.TensorAxis;
import roadcast.models.internal.neural.layers.primitives.WeightedSum;
import roadcast.models.internal.neural.layers.recurrent.Recurrent;
import roadcast.models.network.Axis;
import roadcast.models.network.Variable;

/**
 * The output of one vertex while a network is defined. It checks the shapes that it is asked to
 * combine, and adds the vertices that do so.
 */
public record GraphVariable(NetBuilder builder, int place, Shape shape) implements Variable {
  private static final String ALIKE = "Make each axis the same in both, or 1 in one of them";

  /** This, through a layer that fits it. */
  public GraphVariable through(String kind, Operator layer) {
    return builder.add(kind, layer, List.of(this));
  }

  /** This, through each vertex of a chain in turn. */
  public GraphVariable through(String kind, List<? extends Operator> layers) {
    GraphVariable x = this;
    for (Operator layer : layers) {
      x = x.through(kind, layer);
    }
    return x;
  }

  @Override
  public int steps() {
    return shape.steps();
  }

  @Override
  public int nodes() {
    return shape.nodes();
  }

  @Override
  public int channels() {
    return shape.channels();
  }

  @Override
  public GraphVariable linear(int channels) {
    builder.requirePositive("linear", channels);
    return through("linear", Dense.linear(channels(), channels));
  }

  /** A linear layer whose output starts at 0. */
  public GraphVariable linearFromZero(int channels) {
    return through("linear", Dense.zeroInitialized(channels(), channels));
  }

  /** The rows of a learned table that these whole numbers name. */
  public GraphVariable embedded(String kind, int rows, int channels) {
    builder.requirePositive(kind, channels);
    return through(kind, new Lookup(rows, channels));
  }

  /** This, through a fixed matrix along the nodes. */
  public GraphVariable mixed(String kind, NodeMixing mixing) {
    int columns = mixing.matrix().width();
    builder.require(
        nodes() == columns,
        kind,
        "needs " + LayerGraph.format(shape.withNodes(columns)) + ", and is given " + this,
        "Give it all nodes");
    return through(kind, mixing);
  }

  @Override
  public GraphVariable conv(int kernel, int dilation, int channels) {
    return convolved("conv", kernel, dilation, channels, false);
  }

  @Override
  public GraphVariable gatedConv(int kernel, int dilation, int channels) {
    return convolved("gated-conv", kernel, dilation, channels, true);
  }

  private GraphVariable convolved(
      String kind, int kernel, int dilation, int channels, boolean gated) {
    builder.requirePositive(kind, kernel, dilation, channels);
    long span = (kernel - 1L) * dilation + 1;
    builder.require(
        span <= steps(),
        kind,
        "spans " + span + " steps, and is given " + this,
        "Add steps with padSteps");
    return through(kind, new DilatedConv(kernel, dilation, channels(), channels, gated));
  }

  @Override
  public GraphVariable gru(int units) {
    builder.requirePositive("gru", units);
    return through("gru", Recurrent.gru(channels(), List.of(units)));
  }

  @Override
  public GraphVariable lstm(int units) {
    builder.requirePositive("lstm", units);
    return through("lstm", Recurrent.lstm(channels(), List.of(units)));
  }

  @Override
  public GraphVariable relu() {
    return through("relu", Nonlinearity.RELU);
  }

  @Override
  public GraphVariable sigmoid() {
    return through("sigmoid", Nonlinearity.SIGMOID);
  }

  @Override
  public GraphVariable tanh() {
    return through("tanh", Nonlinearity.TANH);
  }

  @Override
  public GraphVariable softmax(int groups) {
    requireGroups("softmax", groups);
    return through("softmax", new Softmax(groups));
  }

  private void requireGroups(String kind, int groups) {
    builder.require(
        groups > 0 && channels() % groups == 0,
        kind,
        "cannot cut the channels of " + this + " into " + groups + " even groups",
        "Give a number that divides " + channels());
  }

  @Override
  public GraphVariable layerNorm() {
    return through("layer-norm", new ChannelNorm(channels()));
  }

  @Override
  public GraphVariable batchNorm() {
    return through("batch-norm", new BatchNorm(channels()));
  }

  @Override
  public GraphVariable dropout(double probability) {
    builder.require(
        probability >= 0 && probability < 1,
        "dropout",
        "was given the probability " + probability,
        "Give 0 or more, and below 1");
    return probability == 0 ? this : through("dropout", new Dropout(probability));
  }

  @Override
  public GraphVariable times(double factor) {
    return through("scale", new AffineMap(factor, 0));
  }

  @Override
  public GraphVariable plus(double number) {
    return through("shift", new AffineMap(1, number));
  }

  @Override
  public GraphVariable plus(Variable other) {
    return combined(Arithmetic.PLUS, other);
  }

  @Override
  public GraphVariable minus(Variable other) {
    return combined(Arithmetic.MINUS, other);
  }

  @Override
  public GraphVariable times(Variable other) {
    return combined(Arithmetic.TIMES, other);
  }

  private GraphVariable combined(Arithmetic arithmetic, Variable other) {
    String kind = Words.of(arithmetic);
    List<GraphVariable> both = List.of(this, builder.own(other));
    return builder.add(kind, arithmetic, aligned(kind, both, EnumSet.allOf(TensorAxis.class)));
  }

  @Override
  public GraphVariable join(Variable... others) {
    List<GraphVariable> all =
        Stream.concat(Stream.of(this), Stream.of(others).map(builder::own)).toList();
    return others.length == 0
        ? this
        : builder.add("join", new Join(), alignedButForChannels("join", all));
  }

  private List<GraphVariable> alignedButForChannels(String kind, List<GraphVariable> all) {
    return aligned(kind, all, EnumSet.complementOf(EnumSet.of(TensorAxis.CHANNELS)));
  }

  /** Repeats each variable along those of the axes on which it has size 1 and another has not. */
  private List<GraphVariable> aligned(
      String kind, List<GraphVariable> given, Set<TensorAxis> axes) {
    List<GraphVariable> all = new ArrayList<>(given);
    for (TensorAxis axis : axes) {
      List<GraphVariable> sized =
          given.stream().filter(each -> axis.size(each.shape) != 1).toList();
      for (GraphVariable each : sized) {
        builder.require(
            axis.size(each.shape) == axis.size(sized.get(0).shape),
            kind,
            "cannot combine " + sized.get(0) + " with " + each,
            ALIKE);
      }
      all.replaceAll(
          each ->
              sized.isEmpty() || axis.size(each.shape) != 1
                  ? each
                  : builder.add("repeat", new Broadcast(axis), List.of(each, sized.get(0))));
    }
    return all;
  }

  @Override
  public GraphVariable steps(int first, int count) {
    requireWithin("steps", first, count, steps());
    return count == steps() ? this : through("steps", new StepSlice(first, count));
  }

  @Override
  public GraphVariable padSteps(int steps) {
    return steps <= steps() ? this : through("pad", new StepSlice(steps() - steps, steps));
  }

  @Override
  public GraphVariable channels(int first, int count) {
    requireWithin("channels", first, count, channels());
    return count == channels() ? this : through("channels", new ChannelSlice(first, count));
  }

  private void requireWithin(String kind, int first, int count, int size) {
    builder.require(
        first >= 0 && count > 0 && count <= size - first,
        kind,
        "cannot take " + count + " " + kind + " of " + this + ", from number " + first + " on",
        "Take 1 or more of its " + size + ", which are numbered from 0");
  }

  @Override
  public GraphVariable stepsToChannels() {
    builder.require(
        (long) steps() * channels() <= Integer.MAX_VALUE,
        "steps-to-channels",
        "would make too many channels of " + this,
        "Make it narrower first");
    return through("steps-to-channels", Reshape.stepsToChannels());
  }

  @Override
  public GraphVariable mean(Axis axis) {
    return through("sum", new AxisSum(of(axis))).times(1.0 / of(axis).size(shape));
  }

  @Override
  public GraphVariable scores(Variable keys, Axis axis, int heads) {
    GraphVariable other = builder.own(keys);
    requireGroups("scores", heads);
    builder.require(
        channels() == other.channels() && of(axis).size(shape) == of(axis).size(other.shape),
        "scores",
        "cannot hold the queries " + this + " against the keys " + other,
        "Give both as many channels, and as many " + Words.of(axis));
    return builder.add(
        "scores",
        new PairScores(of(axis), heads),
        alignedButForChannels("scores", List.of(this, other)));
  }

  @Override
  public GraphVariable weigh(Variable values, Axis axis, int heads) {
    GraphVariable other = builder.own(values);
    other.requireGroups("weigh", heads);
    int length = of(axis).size(other.shape);
    builder.require(
        channels() == (long) heads * length && of(axis).size(shape) == length,
        "weigh",
        "cannot apply the weights " + this + " to the values " + other,
        "Give the weights the values' "
            + Words.of(axis)
            + ", and a channel for each of those in each head");
    return axis == Axis.NODES && heads == 1 && shape.equals(new Shape(1, length, 1, length))
        ? builder.add("weigh", new LearnedMixing(), List.of(this, other))
        : builder.add(
            "weigh",
            new WeightedSum(of(axis), heads),
            alignedButForChannels("weigh", List.of(this, other)));
  }

  private static TensorAxis of(Axis axis) {
    return switch (axis) {
      case STEPS -> TensorAxis.STEPS;
      case NODES -> TensorAxis.NODES;
    };
  }

  @Override
  public String toString() {
    return LayerGraph.format(shape);
  }
}
