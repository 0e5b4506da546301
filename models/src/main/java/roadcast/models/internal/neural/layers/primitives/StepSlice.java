package roadcast.models.internal.neural.layers.primitives;

import java.util.Set;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Pass;

/**
 * y = the {@code count} steps of x [T][N][B][C], from the {@code first} on. A negative first puts
 * steps of zeros before x.
 */
public record StepSlice(int first, int count) implements Layer {
  @Override
  public Shape output(Shape x) {
    return x.withSteps(count);
  }

  @Override
  public Set<Need> needs() {
    return Set.of();
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    int padding = Math.max(0, -first);
    Tensor kept = x.steps(first + padding, count - padding);
    Tensor y = padding == 0 ? kept : add(kept, pass.zeros(output(x.shape())), padding, pass);
    return new Activation(
        y,
        dy -> {
          Tensor own = dy.steps(padding, count - padding);
          return first + count == x.shape().steps()
              ? own
              : add(own, pass.gradientSoFar(), first + padding, pass);
        });
  }

  /** Adds some steps to those of a tensor from a start on, and returns that tensor. */
  private static Tensor add(Tensor steps, Tensor to, int start, Pass pass) {
    pass.kernels()
        .forEachTile(steps.shape(), tile -> tile.ops().add(tile.of(steps), tile.of(to, start)));
    return to;
  }
}
