package roadcast.models.internal.neural.layers;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;

/**
 * A convolution over time, with K taps that lie d steps apart and no padding, perhaps through the
 * gate of <a href="https://arxiv.org/abs/1609.03499">WaveNet (van den Oord et al., 2016)</a>.
 *
 * <pre>
 * x is [T][N][B][inputs], and y is [T - (K - 1) d][N][B][outputs]
 * z[t] = x[t] W_0 + x[t + d] W_1 + ... + x[t + (K - 1) d] W_(K-1) + b
 * y    = z; or with the gate, tanh(P) * sigmoid(Q), where z = [P, Q]
 * </pre>
 */
public final class DilatedConv implements Layer {
  private final int taps;
  private final int dilation;
  private final int outputs;
  private final boolean gated;

  /** [tap, oldest first][input] by the channels of z. */
  private final Parameter weights;

  private final Parameter bias;

  public DilatedConv(int taps, int dilation, int inputs, int outputs, boolean gated) {
    this.taps = taps;
    this.dilation = dilation;
    this.outputs = outputs;
    this.gated = gated;
    int columns = gated ? 2 * outputs : outputs;
    weights = Parameter.uniform("weights", taps * inputs, columns, taps * inputs);
    bias = Parameter.uniform("bias", 1, columns, taps * inputs);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(weights, bias);
  }

  @Override
  public Shape output(Shape x) {
    return x.withSteps(x.steps() - (taps - 1) * dilation).withChannels(outputs);
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.INPUTS);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Matrix w = pass.value(weights);
    Matrix b = pass.value(bias);
    Tensor y = pass.tensor(output(x.shape()));
    if (!gated) {
      pass.kernels().forEachTile(y.shape(), tile -> tile.affine(taps(tile, x), w, b, tile.of(y)));
      return new Activation(y, dy -> backward(x, y.shape(), tile -> tile.of(dy), pass));
    }
    // Only the backward pass reads the two factors; otherwise the output overwrites one.
    Tensor filters = pass.training() ? pass.tensor(y.shape()) : y;
    Tensor gates = pass.tensor(y.shape());
    pass.kernels()
        .forEachTile(
            y.shape(),
            tile -> {
              Matrix pq = tile.scratch(2 * outputs);
              tile.affine(taps(tile, x), w, b, pq);
              tile.ops().tanhGate(pq, tile.of(filters), tile.of(gates), tile.of(y));
            });
    return new Activation(
        y,
        dy ->
            backward(
                x,
                y.shape(),
                tile -> {
                  Matrix dpq = tile.scratch(2 * outputs);
                  tile.ops().tanhGateBackward(tile.of(dy), tile.of(filters), tile.of(gates), dpq);
                  return dpq;
                },
                pass));
  }

  private Tensor backward(Tensor x, Shape out, Function<Tile, Matrix> dz, Pass pass) {
    Matrix w = pass.value(weights);
    Matrix dw = pass.gradient(weights);
    Matrix db = pass.gradient(bias);
    Tensor dx = pass.gradientSoFar();
    pass.kernels()
        .forEachTile(
            out,
            tile -> {
              Matrix own = dz.apply(tile);
              tile.addParameterGradients(taps(tile, x), own, dw, db);
              if (pass.needsInputGradient()) {
                tile.inputGradients(own, w, taps(tile, dx), taps);
              }
            });
    return dx;
  }

  private List<Matrix> taps(Tile tile, Tensor tensor) {
    return IntStream.range(0, taps).mapToObj(tap -> tile.of(tensor, tap * dilation)).toList();
  }
}
