package roadcast.models.internal.neural.layers.primitives;

import java.util.Set;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Pass;

/** y = the sum of x over an axis, whose size becomes 1. */
public record AxisSum(TensorAxis axis) implements Layer {
  @Override
  public Shape output(Shape x) {
    return axis.resized(x, 1);
  }

  @Override
  public Set<Need> needs() {
    return Set.of();
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    return new Activation(
        axis.spread(x, 1, pass), dy -> axis.spread(dy, axis.size(x.shape()), pass));
  }
}
