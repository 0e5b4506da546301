package roadcast.models.internal.neural.layers.primitives;

import java.util.List;
import java.util.Set;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Parameter;
import roadcast.models.internal.neural.layers.Pass;

/** y [T][N][B][width] = the rows of a table that the whole numbers x [T][N][B][1] name. */
public final class Lookup implements Operator {
  private final Parameter table;

  /** The table starts at 0, so a row that training never meets, such as Sunday's, is neutral. */
  public Lookup(int rows, int width) {
    table = Parameter.filled("table", rows, width, 0);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(table);
  }

  @Override
  public Shape output(List<Shape> inputs) {
    return inputs.get(0).withChannels(table.columns());
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.INPUTS);
  }

  @Override
  public Result apply(List<Tensor> inputs, Pass pass) {
    Ops ops = pass.kernels().ops();
    Matrix indices = inputs.get(0).matrix();
    Tensor y = pass.tensor(inputs.get(0).shape().withChannels(table.columns()));
    ops.gather(indices, pass.value(table), y.matrix());
    return new Result(
        y,
        dy -> {
          ops.scatterAdd(indices, dy.matrix(), pass.gradient(table));
          return List.of();
        });
  }
}
