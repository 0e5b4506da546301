package roadcast.models.internal.neural.layers.primitives;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.ChannelSlice;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Pass;

/** y = [x_0, x_1, ...]: the channels of inputs that agree in T, N and B. */
public record Join() implements Operator {
  @Override
  public Shape output(List<Shape> inputs) {
    return inputs.get(0).withChannels(inputs.stream().mapToInt(Shape::channels).sum());
  }

  @Override
  public Set<Need> needs() {
    return Set.of();
  }

  @Override
  public Result apply(List<Tensor> inputs, Pass pass) {
    Tensor y = pass.tensor(output(inputs.stream().map(Tensor::shape).toList()));
    pass.kernels()
        .forEachTile(
            y.shape(),
            tile -> {
              int first = 0;
              for (Tensor x : inputs) {
                tile.ops().copy(tile.of(x), tile.of(y).columns(first, x.shape().channels()));
                first += x.shape().channels();
              }
            });
    return new Result(
        y,
        dy -> {
          List<Tensor> dx = new ArrayList<>();
          int first = 0;
          for (Tensor x : inputs) {
            int channels = x.shape().channels();
            // The network drops the gradient of an input that nothing is learned for.
            dx.add(
                pass.needsGradient(dx.size()) ? ChannelSlice.pick(dy, first, channels, pass) : dy);
            first += channels;
          }
          return dx;
        });
  }
}
