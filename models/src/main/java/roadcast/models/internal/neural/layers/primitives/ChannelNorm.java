package roadcast.models.internal.neural.layers.primitives;

import java.util.List;
import java.util.Set;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.Pass;

/**
 * A transformer's layer normalisation: y = z * gain + bias, where z = (x - mean) / sqrt(variance +
 * epsilon) over the channels of each row of x [T][N][B][C]. Gain and bias are [1][C].
 */
public final class ChannelNorm implements Layer {
  private final Parameter gain;
  private final Parameter bias;

  public ChannelNorm(int channels) {
    gain = Parameter.filled("gain", 1, channels, 1);
    bias = Parameter.filled("bias", 1, channels, 0);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(gain, bias);
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.OWN_GRADIENT);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Matrix g = pass.value(gain);
    Matrix b = pass.value(bias);
    Tensor y = pass.tensor(x.shape());
    Tensor z = pass.training() ? pass.tensor(x.shape()) : y;
    Tensor precision = pass.tensor(x.shape().withChannels(1));
    pass.kernels()
        .forEachTile(
            y.shape(),
            tile -> {
              int rows = tile.of(y).rows();
              tile.ops().standardize(tile.of(x), tile.of(z), tile.of(precision));
              tile.ops().multiplyAdd(tile.of(z), g.repeated(rows), b.repeated(rows), tile.of(y));
            });
    return new Activation(y, dy -> backward(z, precision, dy, pass));
  }

  private Tensor backward(Tensor z, Tensor precision, Tensor dy, Pass pass) {
    Matrix g = pass.value(gain);
    Matrix dGain = pass.gradient(gain);
    Matrix dBias = pass.gradient(bias);
    pass.kernels()
        .forEachTile(
            dy.shape(),
            tile -> {
              Ops ops = tile.ops();
              Matrix own = tile.of(dy);
              Matrix product = tile.scratch(own.columns());
              ops.multiply(own, tile.of(z), product);
              ops.addRows(product, tile.sum(dGain));
              ops.addRows(own, tile.sum(dBias));
              ops.multiply(own, g.repeated(own.rows()), own);
              ops.standardizeBackward(tile.of(z), tile.of(precision), own);
            });
    return dy;
  }
}
