package roadcast.models.internal.neural.layers.primitives;

import java.util.Set;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Pass;

/** y = exp(x) / sum(exp(x)), within each of some even groups of the channels of x [T][N][B][C]. */
public record Softmax(int groups) implements Layer {
  @Override
  public Set<Need> needs() {
    return Set.of(Need.OUTPUT, Need.OWN_GRADIENT);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    int width = x.shape().channels() / groups;
    Tensor y = pass.tensor(x.shape());
    pass.kernels()
        .forEachTile(
            y.shape(),
            tile -> tile.ops().softmax(tile.of(x).reshape(width), tile.of(y).reshape(width)));
    return new Activation(
        y,
        dy -> {
          pass.kernels()
              .forEachTile(
                  y.shape(),
                  tile ->
                      tile.ops()
                          .softmaxBackward(tile.of(y).reshape(width), tile.of(dy).reshape(width)));
          return dy;
        });
  }
}
