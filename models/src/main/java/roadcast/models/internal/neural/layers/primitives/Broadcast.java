package roadcast.models.internal.neural.layers.primitives;

import java.util.List;
import java.util.Set;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Pass;

/**
 * y repeats its first input, whose size on an axis is 1, to that of its second. The second gives
 * nothing but its shape.
 */
public record Broadcast(TensorAxis axis) implements Operator {
  @Override
  public Shape output(List<Shape> inputs) {
    return axis.resized(inputs.get(0), axis.size(inputs.get(1)));
  }

  @Override
  public Set<Need> needs() {
    return Set.of();
  }

  @Override
  public Result apply(List<Tensor> inputs, Pass pass) {
    return new Result(
        axis.spread(inputs.get(0), axis.size(inputs.get(1).shape()), pass),
        dy -> List.of(axis.spread(dy, 1, pass)));
  }
}
