package roadcast.models.internal.neural.layers.primitives;

import java.util.Set;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Pass;

/** y = factor * x + shift, for fixed numbers and any shape. */
public record AffineMap(double factor, double shift) implements Layer {
  @Override
  public Set<Need> needs() {
    return Set.of(Need.OWN_GRADIENT);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    return new Activation(
        scaled(x, shift, pass.tensor(x.shape()), pass), dy -> scaled(dy, 0, dy, pass));
  }

  private Tensor scaled(Tensor in, double added, Tensor out, Pass pass) {
    pass.kernels()
        .forEachTile(
            in.shape(), tile -> tile.ops().scale(tile.of(in), factor, added, tile.of(out)));
    return out;
  }
}
