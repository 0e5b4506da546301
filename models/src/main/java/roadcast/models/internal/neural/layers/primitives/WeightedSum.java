package roadcast.models.internal.neural.layers.primitives;

import java.util.List;
import java.util.Set;
import roadcast.models.internal.neural.kernels.MatrixStack;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Pass;

/**
 * Sums of values along an axis of length L. The inputs are w [T][N][B][heads L] and v
 * [T][N][B][heads D], and y has the shape of v: y[i][h, d] = sum over j of w[i][h, j] v[j][h, d].
 */
public record WeightedSum(TensorAxis axis, int heads) implements Operator {
  @Override
  public Shape output(List<Shape> inputs) {
    return inputs.get(1);
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.INPUTS);
  }

  @Override
  public Result apply(List<Tensor> inputs, Pass pass) {
    MatrixStack w = axis.heads(inputs.get(0), heads);
    MatrixStack v = axis.heads(inputs.get(1), heads);
    Tensor y = pass.tensor(inputs.get(1).shape());
    pass.kernels().batchedProduct(w, v, axis.heads(y, heads));
    return new Result(
        y,
        dy -> {
          Tensor dw = pass.tensor(inputs.get(0).shape());
          Tensor dv = pass.tensor(dy.shape());
          pass.kernels().batchedProduct(axis.heads(dy, heads), v.t(), axis.heads(dw, heads));
          pass.kernels().batchedProduct(w.t(), axis.heads(dy, heads), axis.heads(dv, heads));
          return List.of(dw, dv);
        });
  }
}
