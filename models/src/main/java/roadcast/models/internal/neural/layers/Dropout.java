package roadcast.models.internal.neural.layers;

import java.util.Set;
import roadcast.models.internal.neural.kernels.Tensor;

/**
 * While training, y = x * mask, of any shape. The mask is 0 with the probability p, and otherwise 1
 * / (1 - p). It comes from the pass's generator, so it is the same after a resume.
 */
public record Dropout(double probability) implements Layer {
  @Override
  public Set<Need> needs() {
    return Set.of();
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    if (!pass.training()) {
      return new Activation(x, dy -> dy);
    }
    Tensor mask = pass.tensor(x.shape());
    pass.kernels().dropoutMask(mask.matrix(), probability, pass::random);
    // The gradient takes the mask's place, since a residual sum shares the one that it is given.
    return new Activation(
        masked(x, mask, pass.tensor(x.shape()), pass), dy -> masked(dy, mask, mask, pass));
  }

  private static Tensor masked(Tensor in, Tensor mask, Tensor out, Pass pass) {
    pass.kernels()
        .forEachTile(
            in.shape(), tile -> tile.ops().multiply(tile.of(in), tile.of(mask), tile.of(out)));
    return out;
  }
}
