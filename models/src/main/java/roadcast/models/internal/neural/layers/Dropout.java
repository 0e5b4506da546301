package roadcast.models.internal.neural.layers;

import java.util.List;
import java.util.SplittableRandom;
import roadcast.models.internal.neural.kernels.Tensor;

/**
 * While training, zeroes each value with a probability and scales up the rest. The masks come from
 * the pass's generator, so they are the same on every device and after a resume.
 */
public record Dropout(double probability) implements Layer {
  @Override
  public List<Parameter> parameters() {
    return List.of();
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    if (!pass.training()) {
      return new Activation(x, dy -> dy);
    }
    float[] factors = new float[x.matrix().length()];
    float kept = (float) (1 / (1 - probability));
    SplittableRandom random = pass.random();
    for (int i = 0; i < factors.length; i++) {
      factors[i] = random.nextDouble() < probability ? 0 : kept;
    }
    Tensor mask = pass.tensor(x.shape());
    mask.matrix().write(factors);
    return new Activation(
        masked(x, mask, pass.tensor(x.shape()), pass), dy -> masked(dy, mask, dy, pass));
  }

  private static Tensor masked(Tensor in, Tensor mask, Tensor out, Pass pass) {
    pass.kernels()
        .forEachTile(
            in.shape(), tile -> tile.ops().multiply(tile.of(in), tile.of(mask), tile.of(out)));
    return out;
  }
}
