package roadcast.models.internal.neural;

import static roadcast.models.internal.neural.Numbers.sum;

import java.util.Arrays;
import java.util.stream.IntStream;
import roadcast.models.internal.neural.Formulas.Formula;

/** The formulas of the layers that convolve, pool or rearrange a grid. */
final class SpatialFormulas {
  private SpatialFormulas() {}

  static Formula gridConv(int kernel, int outputs) {
    return Formulas.rectified(
        (x, w) -> {
          int inputs = x.shape.channels();
          return new DoubleTensor(
              x.shape.withChannels(outputs),
              (t, n, b, c) ->
                  w.at("bias", 0, c)
                      + sum(
                          kernel * kernel * inputs,
                          i -> {
                            int step = t + i / inputs / kernel - kernel / 2;
                            int node = n + i / inputs % kernel - kernel / 2;
                            boolean inside =
                                step >= 0
                                    && step < x.shape.steps()
                                    && node >= 0
                                    && node < x.shape.nodes();
                            return inside
                                ? x.at(step, node, b, i % inputs) * w.at("weights", i, c)
                                : 0;
                          }));
        });
  }

  /** Each cluster convolves its own channels, and no others. */
  static Formula multiKernel(int taps, int[] inputs, int outputs) {
    int[] starts = starts(inputs);
    return Formulas.rectified(
        (x, w) ->
            new DoubleTensor(
                x.shape.withSteps(x.shape.steps() - taps + 1).withChannels(inputs.length * outputs),
                (t, n, b, c) ->
                    w.at("bias", 0, c)
                        + sum(
                            taps * inputs[c / outputs],
                            i -> {
                              int channel = starts[c / outputs] + i / taps;
                              int row = i % taps * x.shape.channels() + channel;
                              return x.at(t + i % taps, n, b, channel)
                                  * w.at("weights", row, c % outputs);
                            })));
  }

  static Formula byCluster(int inputs, int[] outputs) {
    int[] clusterOf =
        IntStream.range(0, outputs.length)
            .flatMap(g -> IntStream.range(0, outputs[g]).map(i -> g))
            .toArray();
    return (x, w) ->
        new DoubleTensor(
            x.shape.withChannels(clusterOf.length),
            (t, n, b, c) ->
                w.at("bias", 0, c)
                    + sum(
                        inputs,
                        i -> x.at(t, n, b, clusterOf[c] * inputs + i) * w.at("weights", c, i)));
  }

  private static int[] starts(int[] sizes) {
    return IntStream.range(0, sizes.length).map(g -> Arrays.stream(sizes, 0, g).sum()).toArray();
  }

  static DoubleTensor poolSteps(DoubleTensor x, Formulas.Weights none) {
    int odd = x.shape.steps() % 2;
    return new DoubleTensor(
        x.shape.withSteps((x.shape.steps() + 1) / 2),
        (t, n, b, c) ->
            Math.max(x.at(Math.max(0, 2 * t - odd), n, b, c), x.at(2 * t + 1 - odd, n, b, c)));
  }

  static DoubleTensor poolNodes(DoubleTensor x, Formulas.Weights none) {
    int odd = x.shape.nodes() % 2;
    return new DoubleTensor(
        x.shape.withNodes((x.shape.nodes() + 1) / 2),
        (t, n, b, c) ->
            Math.max(x.at(t, Math.max(0, 2 * n - odd), b, c), x.at(t, 2 * n + 1 - odd, b, c)));
  }

  static DoubleTensor nodesToChannels(DoubleTensor x, Formulas.Weights none) {
    int width = x.shape.channels();
    return new DoubleTensor(
        x.shape.withNodes(1).withChannels(x.shape.nodes() * width),
        (t, n, b, c) -> x.at(t, c / width, b, c % width));
  }

  static DoubleTensor flatten(DoubleTensor x, Formulas.Weights none) {
    DoubleTensor rows = nodesToChannels(x, none);
    int width = rows.shape.channels();
    return new DoubleTensor(
        rows.shape.withSteps(1).withChannels(x.shape.steps() * width),
        (t, n, b, c) -> rows.at(c / width, 0, b, c % width));
  }

  static Formula channelsToNodes(int count) {
    return (x, w) -> {
      int width = x.shape.channels() / count;
      return new DoubleTensor(
          x.shape.withNodes(x.shape.nodes() * count).withChannels(width),
          (t, n, b, c) -> x.at(t, n / count, b, n % count * width + c));
    };
  }

  static Formula channelsToSteps(int count) {
    return (x, w) -> {
      int width = x.shape.channels() / count;
      return new DoubleTensor(
          x.shape.withSteps(x.shape.steps() * count).withChannels(width),
          (t, n, b, c) -> x.at(t / count, n, b, t % count * width + c));
    };
  }

  static DoubleTensor summedEmbeddings(DoubleTensor x, Formulas.Weights w) {
    DoubleTensor indices = x.side(x.shape.withChannels(2));
    return new DoubleTensor(
        x.shape,
        (t, n, b, c) ->
            x.at(t, n, b, c)
                + w.at("table0", (int) indices.at(t, n, b, 0), c)
                + w.at("table1", (int) indices.at(t, n, b, 1), c));
  }

  static Formula embeddings(int tables, int width) {
    return (x, w) -> {
      DoubleTensor indices = x.side(x.shape.withChannels(tables));
      return x.beside(
          new DoubleTensor(
              x.shape.withChannels(tables * width),
              (t, n, b, c) ->
                  w.at("table" + c / width, (int) indices.at(t, n, b, c / width), c % width)));
    };
  }
}
