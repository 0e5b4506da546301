package roadcast.models.internal.neural.layers.primitives;

import java.util.Set;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Pass;

/** y = max(x, 0), 1 / (1 + exp(-x)) or tanh(x), for any shape. */
public enum Nonlinearity implements Layer {
  RELU,
  SIGMOID,
  TANH;

  @Override
  public Set<Need> needs() {
    return Set.of(Need.OUTPUT, Need.OWN_GRADIENT);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Tensor y = pass.tensor(x.shape());
    pass.kernels().forEachTile(x.shape(), tile -> map(tile.ops(), tile.of(x), tile.of(y)));
    return new Activation(
        y,
        dy -> {
          pass.kernels().forEachTile(y.shape(), tile -> back(tile.ops(), tile.of(y), tile.of(dy)));
          return dy;
        });
  }

  private void map(Ops ops, Matrix x, Matrix y) {
    switch (this) {
      case RELU -> {
        ops.copy(x, y);
        ops.relu(y);
      }
      case SIGMOID -> ops.sigmoid(x, y);
      case TANH -> ops.tanh(x, y);
    }
  }

  private void back(Ops ops, Matrix y, Matrix gradient) {
    switch (this) {
      case RELU -> ops.reluBackward(y, gradient);
      case SIGMOID -> ops.sigmoidBackward(y, gradient, gradient);
      case TANH -> ops.tanhBackward(y, gradient, gradient);
    }
  }
}
