package roadcast.models.internal.neural.layers;

import java.util.Set;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;

/**
 * y = A x, from [T][N][B][C] to [T][M][B][C], for a fixed matrix A [M][N] that picks, orders or
 * averages the nodes.
 */
public record NodeMixing(SparseMatrix matrix) implements Layer {
  @Override
  public Shape output(Shape x) {
    return x.withNodes(matrix.rows());
  }

  @Override
  public Set<Need> needs() {
    return Set.of();
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Tensor y = pass.tensor(output(x.shape()));
    pass.graph(matrix).apply(x, y);
    return new Activation(
        y,
        dy -> {
          Tensor dx = pass.gradientSoFar();
          pass.graph(matrix).addTransposed(dy, dx);
          return dx;
        });
  }
}
