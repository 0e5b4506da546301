package roadcast.models.internal.neural.layers.primitives;

import java.util.List;
import java.util.Set;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Normalization;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.Pass;

/**
 * The batch normalisation of <a href="https://arxiv.org/abs/1502.03167">Ioffe and Szegedy
 * (2015)</a>: y = (x - mean) * precision * gain + bias on x [T][N][B][C], where precision = 1 /
 * sqrt(variance + epsilon), and all four are [1][C]. Training takes the moments over its n = T N B
 * rows, and a forecast takes their running means.
 */
public final class BatchNorm implements Layer {
  /** The share of a batch's moments in the running ones. */
  private static final double MOMENTUM = 0.1;

  private final Parameter gain;
  private final Parameter bias;
  private final Parameter runningMean;
  private final Parameter runningVariance;

  public BatchNorm(int channels) {
    gain = Parameter.filled("gain", 1, channels, 1);
    bias = Parameter.filled("bias", 1, channels, 0);
    runningMean = Parameter.statistic("mean", channels, 0);
    runningVariance = Parameter.statistic("variance", channels, 1);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(gain, bias, runningMean, runningVariance);
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.INPUTS, Need.OWN_GRADIENT);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Ops ops = pass.kernels().ops();
    Matrix mean = pass.training() ? zeros(pass) : pass.value(runningMean);
    Matrix variance = pass.training() ? zeros(pass) : pass.value(runningVariance);
    if (pass.training()) {
      measure(x, mean, variance, pass);
    }
    Matrix precision = pass.matrix(1, gain.columns());
    ops.scale(variance, 1, Normalization.EPSILON, precision);
    ops.inverseRoot(precision, precision);
    Matrix factor = pass.matrix(1, gain.columns());
    ops.multiply(precision, pass.value(gain), factor);
    Matrix b = pass.value(bias);
    Tensor y = pass.tensor(x.shape());
    pass.kernels()
        .forEachTile(y.shape(), tile -> centreAndScale(tile, x, mean, factor, b, tile.of(y)));
    return new Activation(y, dy -> backward(x, mean, precision, factor, dy, pass));
  }

  private void measure(Tensor x, Matrix mean, Matrix variance, Pass pass) {
    Ops ops = pass.kernels().ops();
    double n = x.matrix().rows();
    pass.kernels().forEachTile(x.shape(), tile -> tile.ops().addRows(tile.of(x), tile.sum(mean)));
    ops.scale(mean, 1 / n, 0, mean);
    pass.kernels()
        .forEachTile(
            x.shape(),
            tile -> {
              Matrix squares = centred(tile, x, mean, tile.scratch(mean.columns()));
              tile.ops().multiply(squares, squares, squares);
              tile.ops().addRows(squares, tile.sum(variance));
            });
    ops.scale(variance, 1 / n, 0, variance);
    follow(pass.value(runningMean), mean, 1, pass);
    follow(pass.value(runningVariance), variance, n / Math.max(1, n - 1), pass);
  }

  private static void follow(Matrix running, Matrix latest, double correction, Pass pass) {
    Ops ops = pass.kernels().ops();
    Matrix share = pass.matrix(1, latest.columns());
    ops.scale(latest, MOMENTUM * correction, 0, share);
    ops.scale(running, 1 - MOMENTUM, 0, running);
    ops.add(share, running);
  }

  /** dx = factor * (dy - mean(dy) - (x - mean) * precision^2 * mean(dy * (x - mean))). */
  private Tensor backward(
      Tensor x, Matrix mean, Matrix precision, Matrix factor, Tensor dy, Pass pass) {
    Ops ops = pass.kernels().ops();
    Matrix shift = zeros(pass);
    Matrix slope = zeros(pass);
    pass.kernels()
        .forEachTile(
            dy.shape(),
            tile -> {
              Matrix product = centred(tile, x, mean, tile.scratch(mean.columns()));
              tile.ops().multiply(product, tile.of(dy), product);
              tile.ops().addRows(product, tile.sum(slope));
              tile.ops().addRows(tile.of(dy), tile.sum(shift));
            });
    ops.multiply(slope, precision, slope);
    ops.add(slope, pass.gradient(gain));
    ops.add(shift, pass.gradient(bias));
    ops.multiply(slope, precision, slope);
    for (Matrix term : List.of(slope, shift)) {
      ops.scale(term, -1.0 / x.matrix().rows(), 0, term);
    }
    pass.kernels()
        .forEachTile(
            dy.shape(),
            tile -> {
              Matrix rest = tile.scratch(mean.columns());
              centreAndScale(tile, x, mean, slope, shift, rest);
              // The terms cancel first, since the factor can be large.
              tile.ops().add(tile.of(dy), rest);
              tile.ops().multiply(rest, factor.repeated(rest.rows()), tile.of(dy));
            });
    return dy;
  }

  /** Sets into = (x - mean) * factor + shift, for three single rows. */
  private static void centreAndScale(
      Tile tile, Tensor x, Matrix mean, Matrix factor, Matrix shift, Matrix into) {
    int rows = into.rows();
    tile.ops()
        .centreAndScale(
            tile.of(x), mean.repeated(rows), factor.repeated(rows), shift.repeated(rows), into);
  }

  private static Matrix centred(Tile tile, Tensor x, Matrix mean, Matrix into) {
    tile.ops().subtract(tile.of(x), mean.repeated(into.rows()), into);
    return into;
  }

  private Matrix zeros(Pass pass) {
    Matrix row = pass.matrix(1, gain.columns());
    pass.kernels().ops().zero(row);
    return row;
  }
}
