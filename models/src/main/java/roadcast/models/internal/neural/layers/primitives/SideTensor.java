package roadcast.models.internal.neural.layers.primitives;

import java.util.List;
import java.util.Set;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Pass;
import roadcast.models.internal.neural.layers.SideInput;

/** y [steps][nodes][B][channels] is a further input of the network. Its own input gives only B. */
public record SideTensor(SideInput side, int steps, int nodes, int channels) implements Operator {
  @Override
  public Shape output(List<Shape> inputs) {
    return new Shape(steps, nodes, inputs.get(0).batch(), channels);
  }

  @Override
  public Set<Need> needs() {
    return Set.of();
  }

  @Override
  public Result apply(List<Tensor> inputs, Pass pass) {
    return new Result(pass.side(side, output(List.of(inputs.get(0).shape()))), dy -> List.of());
  }
}
