package roadcast.models.internal.neural.layers.primitives;

import java.util.List;
import java.util.Set;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.Pass;

/** y [T][N][1][C] is a parameter, which all samples share. It reads nothing of its input. */
public final class LearnedTensor implements Operator {
  private final Shape shape;
  private final Parameter values;

  /** The values start uniformly within {@code spread} of 0. */
  public LearnedTensor(Shape shape, double spread) {
    this.shape = shape;
    values =
        new Parameter(
            "values",
            Math.multiplyExact(shape.steps(), shape.nodes()),
            shape.channels(),
            0,
            spread);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(values);
  }

  @Override
  public Shape output(List<Shape> inputs) {
    return shape;
  }

  @Override
  public Set<Need> needs() {
    return Set.of();
  }

  @Override
  public Result apply(List<Tensor> inputs, Pass pass) {
    Matrix own = pass.value(values);
    return new Result(
        new Tensor(own.storage(), own.offset(), shape),
        dy -> {
          pass.kernels().ops().add(dy.matrix(), pass.gradient(values));
          return List.of();
        });
  }
}
