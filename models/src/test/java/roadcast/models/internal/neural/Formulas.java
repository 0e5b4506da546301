package roadcast.models.internal.neural;

import static roadcast.models.internal.neural.Numbers.sum;

import java.util.ArrayList;
import java.util.List;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.SparseMatrix;

/** Each layer's formula, as its paper gives it: in loops, with nothing folded or shared. */
final class Formulas {
  private Formulas() {}

  /** A layer's parameters. */
  @FunctionalInterface
  interface Weights {
    double at(String name, int row, int column);
  }

  /** A layer's output outside training. */
  @FunctionalInterface
  interface Formula {
    Grid apply(Grid x, Weights weights);
  }

  static Formula dense(int outputs) {
    return (x, w) -> convolve(x, w, "weights", "bias", 1, outputs);
  }

  static Formula squeezed(Formula inner, int outputs) {
    return (x, w) ->
        convolve(inner.apply(x, w), w, "bottleneck.weights", "bottleneck.bias", 1, outputs);
  }

  static Formula rectified(Formula inner) {
    return (x, w) -> {
      Grid y = inner.apply(x, w);
      return new Grid(y.shape, (t, n, b, c) -> Math.max(0, y.at(t, n, b, c)));
    };
  }

  /** (P + residual) * sigmoid(Q). */
  static Formula gated(int taps, int outputs) {
    return (x, w) -> {
      Grid pq = convolve(x, w, "weights", "bias", taps, 2 * outputs);
      Grid residual =
          x.shape.channels() == outputs
              ? x
              : convolve(x, w, "projection", "projectionBias", 1, outputs);
      return new Grid(
          pq.shape.withChannels(outputs),
          (t, n, b, c) ->
              (pq.at(t, n, b, c) + residual.at(t + taps - 1, n, b, c))
                  / (1 + Math.exp(-pq.at(t, n, b, outputs + c))));
    };
  }

  private static Grid convolve(
      Grid x, Weights w, String weights, String bias, int taps, int outputs) {
    int inputs = x.shape.channels();
    return new Grid(
        x.shape.withSteps(x.shape.steps() - taps + 1).withChannels(outputs),
        (t, n, b, c) ->
            w.at(bias, 0, c)
                + sum(
                    taps * inputs,
                    i -> x.at(t + i / inputs, n, b, i % inputs) * w.at(weights, i, c)));
  }

  /** On the terms x, A x, and then T_k = 2 A T_(k-1) - T_(k-2). */
  static Formula chebyshev(SparseMatrix a, int order) {
    return rectified(
        (x, w) -> {
          List<Grid> terms = new ArrayList<>(List.of(x, alongNodes(a, x)));
          for (int k = 2; k < order; k++) {
            Grid raised = alongNodes(a, terms.get(k - 1));
            Grid before = terms.get(k - 2);
            terms.add(
                new Grid(
                    x.shape, (t, n, b, c) -> 2 * raised.at(t, n, b, c) - before.at(t, n, b, c)));
          }
          return mix(x, terms.subList(0, order), w);
        });
  }

  static Formula firstOrder(SparseMatrix a) {
    return rectified((x, w) -> mix(x, List.of(alongNodes(a, x)), w));
  }

  /** x plus a linear map of the terms, side by side. */
  private static Grid mix(Grid x, List<Grid> terms, Weights w) {
    int width = x.shape.channels();
    Grid joined =
        new Grid(
            x.shape.withChannels(terms.size() * width),
            (t, n, b, c) -> terms.get(c / width).at(t, n, b, c % width));
    Grid mapped = dense(width).apply(joined, w);
    return new Grid(x.shape, (t, n, b, c) -> x.at(t, n, b, c) + mapped.at(t, n, b, c));
  }

  static Grid alongNodes(SparseMatrix a, Grid x) {
    float[] dense = a.dense();
    return new Grid(
        x.shape.withNodes(a.rows()),
        (t, n, b, c) -> sum(a.width(), m -> dense[n * a.width() + m] * x.at(t, m, b, c)));
  }

  static Grid layerNorm(Grid x, Weights w) {
    Grid mean = meanPerSample(x);
    Grid centred = new Grid(x.shape, (t, n, b, c) -> x.at(t, n, b, c) - mean.at(t, 0, b, 0));
    Grid variance =
        meanPerSample(new Grid(x.shape, (t, n, b, c) -> Math.pow(centred.at(t, n, b, c), 2)));
    return new Grid(
        x.shape,
        (t, n, b, c) ->
            centred.at(t, n, b, c) / Math.sqrt(variance.at(t, 0, b, 0) + 1e-5) * w.at("gain", n, c)
                + w.at("bias", n, c));
  }

  private static Grid meanPerSample(Grid x) {
    int width = x.shape.channels();
    int count = x.shape.nodes() * width;
    return new Grid(
        new Shape(x.shape.steps(), 1, x.shape.batch(), 1),
        (t, n, b, c) -> sum(count, i -> x.at(t, i / width, b, i % width)) / count);
  }
}
