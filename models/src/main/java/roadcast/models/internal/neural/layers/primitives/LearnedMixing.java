package roadcast.models.internal.neural.layers.primitives;

import java.util.List;
import java.util.Set;
import roadcast.models.internal.neural.kernels.MatrixStack;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Pass;

/**
 * y = A x along the nodes, for the inputs A [1][N][1][N] and x [T][N][B][C]. It is a {@link
 * WeightedSum} whose weights all steps and samples share.
 */
public record LearnedMixing() implements Operator {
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
    Shape square = inputs.get(0).shape();
    Shape shape = inputs.get(1).shape();
    MatrixStack a = MatrixStack.repeating(inputs.get(0).matrix(), shape.steps());
    MatrixStack x = TensorAxis.NODES.rows(inputs.get(1));
    Tensor y = pass.tensor(shape);
    pass.kernels().batchedProduct(a, x, TensorAxis.NODES.rows(y));
    return new Result(
        y,
        dy -> {
          MatrixStack given = TensorAxis.NODES.rows(dy);
          Tensor byStep = pass.tensor(square.withSteps(shape.steps()));
          Tensor dx = pass.tensor(shape);
          pass.kernels().batchedProduct(given, x.t(), TensorAxis.NODES.rows(byStep));
          pass.kernels().batchedProduct(a.t(), given, TensorAxis.NODES.rows(dx));
          return List.of(TensorAxis.STEPS.spread(byStep, 1, pass), dx);
        });
  }
}
