package roadcast.models.internal.neural.layers;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;

/**
 * STGCN's gated convolution over time, from <a href="https://arxiv.org/abs/1709.04875">Yu, Yin and
 * Zhu (2018)</a>, with K taps and no padding.
 *
 * <pre>
 * x is [T steps][N nodes][B samples][inputs], and y is [T - K + 1][N][B][outputs]
 * [P, Q] = x[t] W_0 + ... + x[t + K - 1] W_(K-1) + b
 * y[t]   = (P + residual) * sigmoid(Q)
 * </pre>
 *
 * <p>The residual is x[t + K - 1], projected if the widths differ. It is linear in that tap, so it
 * is folded into the tap's weights and costs nothing. A linear bottleneck can follow within the
 * layer, where it finds each tile still cached.
 *
 * <p>The gate itself is {@link Ops#gate}. On a GPU, {@code CudaOps.gate} launches the kernel {@code
 * gate} of {@code elementwise.cu}, among the resources of {@code kernels.cuda}. On a CPU it is
 * {@code FusedOps.gate}.
 */
public final class GatedTemporalConv implements Layer {
  private final int taps;
  private final int inputs;
  private final int outputs;

  /** [tap, oldest first][input] by [P Q]. */
  private final Parameter weights;

  private final Parameter bias;
  private final Parameter projection;
  private final Parameter projectionBias;
  private final Constant identity;
  private final @Nullable Dense bottleneck;

  public GatedTemporalConv(int taps, int inputs, int outputs) {
    this(taps, inputs, outputs, null);
  }

  /** The convolution, followed by a linear map to {@code channels} outputs. */
  public GatedTemporalConv withBottleneck(int channels) {
    return new GatedTemporalConv(
        taps, inputs, outputs, Dense.nested("bottleneck", outputs, channels));
  }

  private GatedTemporalConv(int taps, int inputs, int outputs, @Nullable Dense bottleneck) {
    this.bottleneck = bottleneck;
    this.taps = taps;
    this.inputs = inputs;
    this.outputs = outputs;
    weights = Parameter.uniform("weights", taps * inputs, 2 * outputs, taps * inputs);
    bias = Parameter.uniform("bias", 1, 2 * outputs, taps * inputs);
    projection = Parameter.uniform("projection.weights", inputs, outputs, inputs);
    projectionBias = Parameter.uniform("projection.bias", 1, outputs, inputs);
    identity = Constant.identity(inputs);
  }

  @Override
  public List<Parameter> parameters() {
    List<Parameter> all = new ArrayList<>(List.of(weights, bias));
    if (inputs != outputs) {
      all.addAll(List.of(projection, projectionBias));
    }
    if (bottleneck != null) {
      all.addAll(bottleneck.parameters());
    }
    return all;
  }

  @Override
  public Shape output(Shape x) {
    Shape gated = x.withSteps(x.steps() - taps + 1).withChannels(outputs);
    return bottleneck == null ? gated : bottleneck.output(gated);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    // The bias is stored after the weights, so one copy takes both.
    Matrix stored = pass.value(weights).rows(0, weights.rows() + 1);
    Matrix folded = pass.matrix(stored.rows(), stored.columns());
    Ops whole = pass.kernels().ops();
    whole.copy(stored, folded);
    Matrix residual = residualOf(pass);
    whole.add(residual, residualWithin(folded, residual.rows()));
    Matrix w = folded.rows(0, weights.rows());
    Matrix b = folded.rows(weights.rows(), 1);

    Shape shape = x.shape().withSteps(x.shape().steps() - taps + 1).withChannels(outputs);
    Tensor y = pass.tensor(shape);
    // Only the backward pass reads the gates; otherwise the output overwrites them.
    Tensor gates = pass.training() ? pass.tensor(shape) : y;
    Tensor out = bottleneck == null ? y : pass.tensor(bottleneck.output(shape));
    Consumer<Tile> narrow = bottleneck == null ? tile -> {} : bottleneck.forwardWork(y, out, pass);
    pass.kernels()
        .forEachTile(
            shape,
            tile -> {
              Matrix pq = tile.scratch(2 * outputs);
              tile.affine(tile.taps(x, taps), w, b, pq);
              tile.ops().gate(pq, tile.of(gates), tile.of(y));
              narrow.accept(tile);
            });
    return new Activation(
        out, dOut -> backward(x, w, gates, y, gradientOf(y, out, dOut, pass), pass));
  }

  /** How a tile gets the gradient of y from that of the layer's output. */
  private Function<Tile, Matrix> gradientOf(Tensor y, Tensor out, Tensor dOut, Pass pass) {
    if (bottleneck == null) {
      return tile -> tile.of(dOut);
    }
    BiConsumer<Tile, Matrix> work = bottleneck.backwardWork(y, out, dOut, pass, true);
    return tile -> {
      Matrix dy = tile.scratch(outputs);
      work.accept(tile, dy);
      return dy;
    };
  }

  private Tensor backward(
      Tensor x, Matrix w, Tensor gates, Tensor y, Function<Tile, Matrix> dy, Pass pass) {
    Kernels kernels = pass.kernels();
    Matrix dw = pass.gradient(weights);
    Matrix db = pass.gradient(bias);
    Tensor dx = pass.tensor(x.shape());
    if (pass.needsInputGradient() && taps > 1) {
      kernels.forEachTile(x.shape().withSteps(taps - 1), tile -> tile.ops().zero(tile.of(dx)));
    }
    kernels.forEachTile(
        y.shape(),
        tile -> {
          Matrix dpq = tile.scratch(2 * outputs);
          tile.ops().gateBackward(dy.apply(tile), tile.of(gates), tile.of(y), dpq);
          tile.addParameterGradients(tile.taps(x, taps), dpq, dw, db);
          if (pass.needsInputGradient()) {
            // The newest tap is the first to reach its step.
            tile.inputGradients(dpq, w, tile.taps(dx, taps), taps - 1);
          }
        });
    if (inputs != outputs) {
      Matrix dResidual = pass.gradient(projection).rows(0, inputs + 1);
      kernels.ops().copy(residualWithin(dw, inputs + 1), dResidual);
    }
    return dx;
  }

  /** The identity, or the projection with its bias as a last row. */
  private Matrix residualOf(Pass pass) {
    return inputs == outputs ? pass.constant(identity) : pass.value(projection).rows(0, inputs + 1);
  }

  /** P's columns, from the newest tap's rows on; the row after those is the bias. */
  private Matrix residualWithin(Matrix all, int rows) {
    return all.rows((taps - 1) * inputs, rows).columns(0, outputs);
  }
}
