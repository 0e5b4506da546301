package roadcast.models.internal.neural.layers;

import java.util.List;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Blocks;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;

/**
 * The multi-kernel convolution of <a href="https://arxiv.org/abs/1902.00636">Asadi and Regan
 * (2019)</a>: each cluster c has a kernel of its own, which slides over the steps without padding.
 * With K taps, y_c[t] = x_c[t] W_(c,0) + ... + x_c[t + K - 1] W_(c,K-1) + b_c, optionally through a
 * ReLU. For K = T, it is a dense layer for each cluster.
 *
 * <p>x is [T][N][B][the inputs of all clusters], and y is [T - K + 1][N][B][their outputs]. So a
 * tap is one block-diagonal product for them all.
 */
public final class ClusterConv implements Layer {
  private final int taps;
  private final Blocks blocks;

  /** Whether it is the inputs, and not the outputs, whose number differs between clusters. */
  private final boolean fromRagged;

  private final boolean rectified;

  /** [tap, oldest first][channel of the ragged side] by channel of the even side. */
  private final Parameter weights;

  private final Parameter bias;

  private ClusterConv(int taps, Blocks blocks, boolean fromRagged, boolean rectified) {
    this.taps = taps;
    this.blocks = blocks;
    this.fromRagged = fromRagged;
    this.rectified = rectified;
    int read = taps * (fromRagged ? blocks.rows() / blocks.count() : blocks.width());
    weights = Parameter.uniform("weights", taps * blocks.rows(), blocks.width(), read);
    bias = Parameter.uniform("bias", 1, fromRagged ? blocks.columns() : blocks.rows(), read);
  }

  /** From each cluster's own number of inputs to {@code outputs} each, through a ReLU. */
  public static ClusterConv relu(int taps, int[] inputs, int outputs) {
    return new ClusterConv(taps, new Blocks(inputs, outputs), true, true);
  }

  /** From {@code inputs} each to each cluster's own number of outputs. */
  public static ClusterConv linear(int inputs, int[] outputs) {
    return new ClusterConv(1, new Blocks(outputs, inputs), false, false);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(weights, bias);
  }

  @Override
  public Shape output(Shape x) {
    return x.withSteps(x.steps() - taps + 1).withChannels(bias.columns());
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Ops ops = pass.kernels().ops();
    int steps = x.shape().steps() - taps + 1;
    Tensor y = pass.zeros(output(x.shape()));
    ops.addToRows(pass.value(bias), y.matrix());
    for (int tap = 0; tap < taps; tap++) {
      add(x.steps(tap, steps), ofTap(pass.value(weights), tap), y, fromRagged, pass);
    }
    if (rectified) {
      ops.relu(y.matrix());
    }
    return new Activation(y, dy -> backward(x, y, dy, pass));
  }

  private Tensor backward(Tensor x, Tensor y, Tensor dy, Pass pass) {
    Ops ops = pass.kernels().ops();
    if (rectified) {
      ops.reluBackward(y.matrix(), dy.matrix());
    }
    ops.addRows(dy.matrix(), pass.gradient(bias));
    int steps = y.shape().steps();
    Tensor dx = pass.needsInputGradient() ? pass.zeros(x.shape()) : pass.tensor(x.shape());
    for (int tap = 0; tap < taps; tap++) {
      Matrix in = x.steps(tap, steps).matrix();
      pass.blocks(blocks)
          .addToStored(
              fromRagged ? in : dy.matrix(),
              fromRagged ? dy.matrix() : in,
              ofTap(pass.gradient(weights), tap));
      if (pass.needsInputGradient()) {
        add(dy, ofTap(pass.value(weights), tap), dx.steps(tap, steps), !fromRagged, pass);
      }
    }
    return dx;
  }

  private void add(Tensor from, Matrix stored, Tensor to, boolean toEven, Pass pass) {
    if (toEven) {
      pass.blocks(blocks).addToEven(from.matrix(), stored, to.matrix());
    } else {
      pass.blocks(blocks).addToRagged(from.matrix(), stored, to.matrix());
    }
  }

  private Matrix ofTap(Matrix all, int tap) {
    return all.rows(tap * blocks.rows(), blocks.rows());
  }
}
