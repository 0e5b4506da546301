package roadcast.models.internal.neural;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import roadcast.models.internal.neural.LayerCase.Subject;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.network.Axis;

/** The operations of a definition, each beside its formula as plain loops. */
final class Primitives {
  private Primitives() {}

  /** For an input with an even number of channels. */
  static Map<String, Subject> on(Shape shape) {
    int steps = shape.steps();
    int nodes = shape.nodes();
    int channels = shape.channels();
    Map<String, Subject> all = new LinkedHashMap<>();
    all.put(
        "arithmetic",
        new Subject(
            x -> x.tanh().times(x.sigmoid()).minus(x.relu()).plus(x.times(x)).times(3).plus(2),
            (x, w) ->
                map(x, v -> 3 * (Math.tanh(v) / (1 + Math.exp(-v)) - Math.max(v, 0) + v * v) + 2)));
    all.put(
        "slices, repeated",
        new Subject(
            x ->
                x.steps(0, 1)
                    .times(x.channels(1, 1))
                    .plus(x.mean(Axis.NODES))
                    .minus(x.mean(Axis.STEPS)),
            (x, w) ->
                new DoubleTensor(
                    shape,
                    (t, n, b, c) ->
                        x.at(0, n, b, c) * x.at(t, n, b, 1)
                            + sum(nodes, m -> x.at(t, m, b, c)) / nodes
                            - sum(steps, s -> x.at(s, n, b, c)) / steps)));
    all.put(
        "last steps, read twice",
        new Subject(
            x -> x.padSteps(steps + 2).steps(1, steps).plus(x.steps(steps - 1, 1)).plus(x),
            (x, w) ->
                new DoubleTensor(
                    shape,
                    (t, n, b, c) ->
                        (t == 0 ? 0 : x.at(t - 1, n, b, c))
                            + x.at(steps - 1, n, b, c)
                            + x.at(t, n, b, c))));
    all.put(
        "steps to channels",
        new Subject(
            GraphVariable::stepsToChannels,
            (x, w) ->
                new DoubleTensor(
                    shape.withSteps(1).withChannels(steps * channels),
                    (t, n, b, c) -> x.at(c / channels, n, b, c % channels))));
    all.put(
        "linear on a join",
        new Subject(
            x -> x.join(x.tanh(), x).linear(3),
            (x, w) -> Formulas.dense(3).apply(x.beside(map(x, Math::tanh)).beside(x), w)));
    all.put(
        "dilated",
        new Subject(x -> x.padSteps(steps + 4).conv(3, 2, 3), (x, w) -> dilated(x, w, 3)));
    all.put(
        "dilated, gated",
        new Subject(
            x -> x.padSteps(steps + 4).gatedConv(3, 2, 2),
            (x, w) -> {
              DoubleTensor z = dilated(x, w, 4);
              return new DoubleTensor(
                  shape.withChannels(2),
                  (t, n, b, c) ->
                      Math.tanh(z.at(t, n, b, c)) / (1 + Math.exp(-z.at(t, n, b, c + 2))));
            }));
    all.put("softmax", new Subject(x -> x.softmax(1), (x, w) -> softmax(x, channels)));
    // Two channels become -1 and 1 whatever they were, so their gradient is all rounding.
    if (channels > 2) {
      all.put("channel norm", new Subject(GraphVariable::layerNorm, Primitives::channelNorm));
    }
    all.put(
        "batch norm",
        new Subject(
            GraphVariable::batchNorm,
            (x, w) ->
                new DoubleTensor(
                    shape,
                    (t, n, b, c) ->
                        (x.at(t, n, b, c) - w.at("mean", 0, c))
                                / Math.sqrt(w.at("variance", 0, c) + 1e-5)
                                * w.at("gain", 0, c)
                            + w.at("bias", 0, c))));
    for (Axis axis : Axis.values()) {
      all.put(
          "attention over " + axis,
          new Subject(
              x -> x.scores(x.sigmoid(), axis, 2).softmax(2).weigh(x.tanh(), axis, 2),
              (x, w) -> attention(x, axis)));
    }
    all.put(
        "learned mixing",
        new Subject(
            x -> x.builder().parameter(1, nodes, nodes, 1).weigh(x, Axis.NODES, 1),
            (x, w) ->
                new DoubleTensor(
                    shape,
                    (t, n, b, c) -> sum(nodes, m -> w.at("values", n, m) * x.at(t, m, b, c)))));
    all.put(
        "learned values and a table",
        new Subject(
            x ->
                x.join(
                    x.builder().parameter(steps, nodes, 3, 1),
                    x.builder().side(SideInput.CALENDAR, steps, 1, 1).embedded("table", 3, 2)),
            (x, w) -> {
              DoubleTensor rows = x.side(new Shape(steps, 1, shape.batch(), 1));
              return x.beside(
                      new DoubleTensor(
                          shape.withChannels(3), (t, n, b, c) -> w.at("values", t * nodes + n, c)))
                  .beside(
                      new DoubleTensor(
                          shape.withChannels(2),
                          (t, n, b, c) -> w.at("table", (int) rows.at(t, 0, b, 0), c)));
            }));
    return all;
  }

  private static double sum(int count, IntToDoubleFunction term) {
    return Numbers.sum(count, term);
  }

  private static DoubleTensor map(DoubleTensor x, DoubleUnaryOperator f) {
    return new DoubleTensor(x.shape, (t, n, b, c) -> f.applyAsDouble(x.at(t, n, b, c)));
  }

  /** Three taps, two steps apart, with zeros before the first step. */
  private static DoubleTensor dilated(DoubleTensor x, Formulas.Weights w, int outputs) {
    int inputs = x.shape.channels();
    return new DoubleTensor(
        x.shape.withChannels(outputs),
        (t, n, b, c) ->
            w.at("bias", 0, c)
                + sum(
                    3 * inputs,
                    i -> {
                      int step = t - 4 + 2 * (i / inputs);
                      return step < 0 ? 0 : x.at(step, n, b, i % inputs) * w.at("weights", i, c);
                    }));
  }

  private static DoubleTensor softmax(DoubleTensor x, int width) {
    DoubleTensor totals =
        new DoubleTensor(
            x.shape.withChannels(x.shape.channels() / width),
            (t, n, b, group) -> sum(width, i -> Math.exp(x.at(t, n, b, group * width + i))));
    return new DoubleTensor(
        x.shape, (t, n, b, c) -> Math.exp(x.at(t, n, b, c)) / totals.at(t, n, b, c / width));
  }

  private static DoubleTensor channelNorm(DoubleTensor x, Formulas.Weights w) {
    int width = x.shape.channels();
    DoubleTensor moments =
        new DoubleTensor(
            x.shape.withChannels(2),
            (t, n, b, c) -> sum(width, i -> Math.pow(x.at(t, n, b, i), c + 1)) / width);
    return new DoubleTensor(
        x.shape,
        (t, n, b, c) -> {
          double mean = moments.at(t, n, b, 0);
          double deviation = Math.sqrt(moments.at(t, n, b, 1) - mean * mean + 1e-5);
          return (x.at(t, n, b, c) - mean) / deviation * w.at("gain", 0, c) + w.at("bias", 0, c);
        });
  }

  /** With two heads, x as the queries, its sigmoid as the keys, and its tanh as the values. */
  private static DoubleTensor attention(DoubleTensor x, Axis axis) {
    boolean inTime = axis == Axis.STEPS;
    int length = inTime ? x.shape.steps() : x.shape.nodes();
    int width = x.shape.channels() / 2;
    DoubleTensor keys = map(x, v -> 1 / (1 + Math.exp(-v)));
    DoubleTensor scores =
        new DoubleTensor(
            x.shape.withChannels(2 * length),
            (t, n, b, c) ->
                sum(
                    width,
                    d ->
                        x.at(t, n, b, c / length * width + d)
                            * keys.at(
                                inTime ? c % length : t,
                                inTime ? n : c % length,
                                b,
                                c / length * width + d)));
    DoubleTensor weights = softmax(scores, length);
    return new DoubleTensor(
        x.shape,
        (t, n, b, c) ->
            sum(
                length,
                j ->
                    weights.at(t, n, b, c / width * length + j)
                        * Math.tanh(x.at(inTime ? j : t, inTime ? n : j, b, c))));
  }
}
