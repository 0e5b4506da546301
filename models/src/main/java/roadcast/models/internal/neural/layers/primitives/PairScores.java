package roadcast.models.internal.neural.layers.primitives;

import java.util.List;
import java.util.Set;
import roadcast.models.internal.neural.kernels.MatrixStack;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Pass;

/**
 * The products of each query with every key along an axis of length L. The inputs q and k are
 * [T][N][B][heads D], and y is [T][N][B][heads L]: y[i][h, j] = sum over d of q[i][h, d] k[j][h,
 * d].
 */
public record PairScores(TensorAxis axis, int heads) implements Operator {
  @Override
  public Shape output(List<Shape> inputs) {
    return inputs.get(0).withChannels(Math.multiplyExact(heads, axis.size(inputs.get(0))));
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.INPUTS);
  }

  @Override
  public Result apply(List<Tensor> inputs, Pass pass) {
    Shape shape = inputs.get(0).shape();
    MatrixStack q = axis.heads(inputs.get(0), heads);
    MatrixStack k = axis.heads(inputs.get(1), heads);
    Tensor y = pass.tensor(output(List.of(shape)));
    pass.kernels().batchedProduct(q, k.t(), axis.heads(y, heads));
    return new Result(
        y,
        dy -> {
          Tensor dq = pass.tensor(shape);
          Tensor dk = pass.tensor(shape);
          pass.kernels().batchedProduct(axis.heads(dy, heads), k, axis.heads(dq, heads));
          pass.kernels().batchedProduct(axis.heads(dy, heads).t(), q, axis.heads(dk, heads));
          return List.of(dq, dk);
        });
  }
}
