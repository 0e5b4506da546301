package roadcast.models.internal.neural;

import static roadcast.models.internal.neural.Numbers.sum;

import java.util.ArrayList;
import java.util.List;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.kernels.Shape;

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
    DoubleTensor apply(DoubleTensor x, Weights weights);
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
      DoubleTensor y = inner.apply(x, w);
      return new DoubleTensor(y.shape, (t, n, b, c) -> Math.max(0, y.at(t, n, b, c)));
    };
  }

  /** (P + residual) * sigmoid(Q). */
  static Formula gated(int taps, int outputs) {
    return (x, w) -> {
      DoubleTensor pq = convolve(x, w, "weights", "bias", taps, 2 * outputs);
      DoubleTensor residual =
          x.shape.channels() == outputs
              ? x
              : convolve(x, w, "projection.weights", "projection.bias", 1, outputs);
      return new DoubleTensor(
          pq.shape.withChannels(outputs),
          (t, n, b, c) ->
              (pq.at(t, n, b, c) + residual.at(t + taps - 1, n, b, c))
                  / (1 + Math.exp(-pq.at(t, n, b, outputs + c))));
    };
  }

  private static DoubleTensor convolve(
      DoubleTensor x, Weights w, String weights, String bias, int taps, int outputs) {
    int inputs = x.shape.channels();
    return new DoubleTensor(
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
          List<DoubleTensor> terms = new ArrayList<>(List.of(x, alongNodes(a, x)));
          for (int k = 2; k < order; k++) {
            DoubleTensor raised = alongNodes(a, terms.get(k - 1));
            DoubleTensor before = terms.get(k - 2);
            terms.add(
                new DoubleTensor(
                    x.shape, (t, n, b, c) -> 2 * raised.at(t, n, b, c) - before.at(t, n, b, c)));
          }
          return mix(x, terms.subList(0, order), w);
        });
  }

  static Formula firstOrder(SparseMatrix a) {
    return rectified((x, w) -> mix(x, List.of(alongNodes(a, x)), w));
  }

  /** x plus a linear map of the terms, side by side. */
  private static DoubleTensor mix(DoubleTensor x, List<DoubleTensor> terms, Weights w) {
    int width = x.shape.channels();
    DoubleTensor joined =
        new DoubleTensor(
            x.shape.withChannels(terms.size() * width),
            (t, n, b, c) -> terms.get(c / width).at(t, n, b, c % width));
    DoubleTensor mapped = dense(width).apply(joined, w);
    return new DoubleTensor(x.shape, (t, n, b, c) -> x.at(t, n, b, c) + mapped.at(t, n, b, c));
  }

  static DoubleTensor alongNodes(SparseMatrix a, DoubleTensor x) {
    float[] dense = a.dense();
    return new DoubleTensor(
        x.shape.withNodes(a.rows()),
        (t, n, b, c) -> sum(a.width(), m -> dense[n * a.width() + m] * x.at(t, m, b, c)));
  }

  static DoubleTensor layerNorm(DoubleTensor x, Weights w) {
    DoubleTensor mean = meanPerSample(x);
    DoubleTensor centred =
        new DoubleTensor(x.shape, (t, n, b, c) -> x.at(t, n, b, c) - mean.at(t, 0, b, 0));
    DoubleTensor variance =
        meanPerSample(
            new DoubleTensor(x.shape, (t, n, b, c) -> Math.pow(centred.at(t, n, b, c), 2)));
    return new DoubleTensor(
        x.shape,
        (t, n, b, c) ->
            centred.at(t, n, b, c) / Math.sqrt(variance.at(t, 0, b, 0) + 1e-5) * w.at("gain", n, c)
                + w.at("bias", n, c));
  }

  private static DoubleTensor meanPerSample(DoubleTensor x) {
    int width = x.shape.channels();
    int count = x.shape.nodes() * width;
    return new DoubleTensor(
        new Shape(x.shape.steps(), 1, x.shape.batch(), 1),
        (t, n, b, c) -> sum(count, i -> x.at(t, i / width, b, i % width)) / count);
  }
}
