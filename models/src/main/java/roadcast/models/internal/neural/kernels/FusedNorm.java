package roadcast.models.internal.neural.kernels;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Layer normalisation in two passes, each thread on its own nodes: the first sums over them, and
 * the second applies the totals. The unit of work is a slab: one node's [sample][channel] at one
 * step.
 */
final class FusedNorm {
  private static final int X = 0;
  private static final int DY = 1;
  private static final int GAIN = 2;
  private static final int SPARE = 3;
  private static final int MEAN = 4;
  private static final int PRECISION = 5;
  private static final int FIRST = 6;
  private static final int SECOND = 7;

  private final Team team;
  private final List<Chunks> chunks;

  FusedNorm(Team team, List<Chunks> chunks) {
    this.team = team;
    this.chunks = chunks;
  }

  void forward(Normalization norm, Tensor y) {
    Shape shape = y.shape();
    int n = shape.batch() * shape.channels();
    // Sums are taken about each sample's first value, or a large mean would cancel the variance.
    float[] mean = new float[shape.steps() * shape.batch()];
    for (int i = 0; i < mean.length; i++) {
      Matrix first =
          norm.x().matrix().rows(i / shape.batch() * shape.width() + i % shape.batch(), 1);
      mean[i] = first.storage().floats().get(first.offset());
    }
    Means moments =
        average(
            shape,
            slabs -> {
              float[] shift = slabs.perSample(MEAN, mean);
              for (int node = slabs.from; node < slabs.to; node++) {
                float[] x = slabs.load(X, norm.x(), node);
                Loops.subtract(x, shift, n);
                Loops.add(slabs.first(), x, n);
                Loops.addProduct(slabs.second(), x, x, n);
              }
            });
    float[] precision = new float[mean.length];
    for (int i = 0; i < mean.length; i++) {
      double variance = Math.max(0, moments.second[i] - moments.first[i] * moments.first[i]);
      mean[i] += (float) moments.first[i];
      precision[i] = (float) (1 / Math.sqrt(variance + Normalization.EPSILON));
    }
    Chunks.store(mean, norm.mean().matrix());
    Chunks.store(precision, norm.precision().matrix());
    forEachStep(
        shape,
        slabs -> {
          float[] centre = slabs.perSample(MEAN, mean);
          float[] scale = slabs.perSample(PRECISION, precision);
          for (int node = slabs.from; node < slabs.to; node++) {
            float[] x = slabs.load(X, norm.x(), node);
            Loops.centreAndScale(x, centre, scale, n);
            float[] gain = slabs.perChannel(GAIN, norm.gain(), node);
            Loops.scaleAndShift(x, gain, slabs.perChannel(SPARE, norm.bias(), node), n);
            slabs.store(x, y, node);
          }
        });
  }

  /** With z the normalised x and g = dy * gain: dx = precision (g - mean(g) - z mean(g z)). */
  void backward(Normalization norm, Tensor gradient, Matrix dGain, Matrix dBias) {
    Shape shape = gradient.shape();
    int n = shape.batch() * shape.channels();
    float[] mean = chunks.get(0).load(X, norm.mean().matrix()).clone();
    float[] precision = chunks.get(0).load(X, norm.precision().matrix()).clone();
    Means means =
        average(
            shape,
            slabs -> {
              float[] centre = slabs.perSample(MEAN, mean);
              float[] scale = slabs.perSample(PRECISION, precision);
              for (int node = slabs.from; node < slabs.to; node++) {
                float[] dy = slabs.load(DY, gradient, node);
                float[] dyz = slabs.load(X, norm.x(), node);
                Loops.centreAndScale(dyz, centre, scale, n);
                Loops.multiply(dyz, dy, n);
                float[] gain = slabs.perChannel(GAIN, norm.gain(), node);
                Loops.addProduct(slabs.first(), dy, gain, n);
                Loops.addProduct(slabs.second(), dyz, gain, n);
                slabs.addSamples(dy, dBias, node);
                slabs.addSamples(dyz, dGain, node);
              }
            });
    // dx = precision (g + slope (x - mean) + offset)
    float[] slope = new float[means.first.length];
    float[] offset = new float[slope.length];
    for (int i = 0; i < slope.length; i++) {
      slope[i] = (float) (-precision[i] * means.second[i]);
      offset[i] = (float) -means.first[i];
    }
    forEachStep(
        shape,
        slabs -> {
          float[] centre = slabs.perSample(MEAN, mean);
          float[] scale = slabs.perSample(PRECISION, precision);
          float[] slopes = slabs.perSample(FIRST, slope);
          float[] offsets = slabs.perSample(SECOND, offset);
          for (int node = slabs.from; node < slabs.to; node++) {
            float[] dx = slabs.load(X, norm.x(), node);
            float[] g = slabs.load(DY, gradient, node);
            Loops.centreAndScale(dx, centre, slopes, n);
            Loops.scaleAndShift(g, slabs.perChannel(GAIN, norm.gain(), node), offsets, n);
            Loops.addAndScale(dx, g, scale, n);
            slabs.store(dx, gradient, node);
          }
        });
  }

  /** Two means over nodes and channels, each by [step][sample]. */
  private static final class Means {
    final double[] first;
    final double[] second;

    Means(Shape shape) {
      first = new double[shape.steps() * shape.batch()];
      second = new double[first.length];
    }
  }

  /** Averages what the work adds to {@link Slabs#first} and {@link Slabs#second}. */
  private Means average(Shape shape, Consumer<Slabs> work) {
    List<Means> shares = Stream.generate(() -> new Means(shape)).limit(team.size()).toList();
    int n = shape.batch() * shape.channels();
    forEachStep(
        shape,
        slabs -> {
          Arrays.fill(slabs.first(), 0, n, 0);
          Arrays.fill(slabs.second(), 0, n, 0);
          work.accept(slabs);
          slabs.sumChannels(slabs.first(), shares.get(slabs.member).first);
          slabs.sumChannels(slabs.second(), shares.get(slabs.member).second);
        });
    Means means = new Means(shape);
    double count = (double) shape.nodes() * shape.channels();
    for (Means share : shares) {
      for (int i = 0; i < means.first.length; i++) {
        means.first[i] += share.first[i] / count;
        means.second[i] += share.second[i] / count;
      }
    }
    return means;
  }

  private void forEachStep(Shape shape, Consumer<Slabs> work) {
    team.run(
        member -> {
          for (int step = 0; step < shape.steps(); step++) {
            work.accept(new Slabs(shape, member, step));
          }
        });
  }

  /** One thread's slabs at one step. */
  private final class Slabs {
    final int member;
    final int from;
    final int to;
    private final Chunks own;
    private final int step;
    private final int batch;
    private final int channels;

    Slabs(Shape shape, int member, int step) {
      this.member = member;
      this.from = team.shareStart(shape.nodes(), member);
      this.to = team.shareStart(shape.nodes(), member + 1);
      this.own = chunks.get(member);
      this.step = step;
      this.batch = shape.batch();
      this.channels = shape.channels();
    }

    private float[] array(int number) {
      return own.array(number, batch * channels);
    }

    float[] first() {
      return array(FIRST);
    }

    float[] second() {
      return array(SECOND);
    }

    float[] load(int number, Tensor tensor, int node) {
      return own.load(number, tensor.nodeRows(step).rows(node, 1));
    }

    void store(float[] slab, Tensor tensor, int node) {
      Chunks.store(slab, tensor.nodeRows(step).rows(node, 1));
    }

    /** A slab of this step's values by [step][sample]. */
    float[] perSample(int number, float[] values) {
      float[] slab = array(number);
      for (int sample = 0; sample < batch; sample++) {
        Arrays.fill(
            slab, sample * channels, (sample + 1) * channels, values[step * batch + sample]);
      }
      return slab;
    }

    /** A slab of a node's row. */
    float[] perChannel(int number, Matrix matrix, int node) {
      float[] slab = array(number);
      own.load(number, matrix.rows(node, 1));
      Loops.repeat(slab, channels, batch * channels);
      return slab;
    }

    /** Adds a slab's samples to a node's row; the slab is spoilt. */
    void addSamples(float[] slab, Matrix total, int node) {
      Loops.fold(slab, batch, channels, array(SPARE));
      Loops.add(slab, own.load(SPARE, total.rows(node, 1)), channels);
      Chunks.store(slab, total.rows(node, 1));
    }

    /** Adds a slab's channels to this step's sums by [step][sample]. */
    void sumChannels(float[] slab, double[] sums) {
      for (int sample = 0; sample < batch; sample++) {
        double sum = 0;
        for (int channel = 0; channel < channels; channel++) {
          sum += slab[sample * channels + channel];
        }
        sums[step * batch + sample] = sum;
      }
    }
  }
}
