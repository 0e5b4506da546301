package roadcast.models.internal.neural.layers;

import java.util.Set;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;

/** y = the {@code count} channels of x [T][N][B][C], from the {@code first} on. */
public record ChannelSlice(int first, int count) implements Layer {
  /** A copy of some channels. */
  public static Tensor pick(Tensor all, int first, int count, Pass pass) {
    Tensor picked = pass.tensor(all.shape().withChannels(count));
    pass.kernels()
        .forEachTile(
            all.shape(),
            tile -> tile.ops().copy(tile.of(all).columns(first, count), tile.of(picked)));
    return picked;
  }

  @Override
  public Shape output(Shape x) {
    return x.withChannels(count);
  }

  @Override
  public Set<Need> needs() {
    return Set.of();
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    return new Activation(
        pick(x, first, count, pass),
        dy -> {
          Tensor dx = pass.gradientSoFar();
          pass.kernels()
              .forEachTile(
                  dy.shape(),
                  tile -> tile.ops().add(tile.of(dy), tile.of(dx).columns(first, count)));
          return dx;
        });
  }
}
