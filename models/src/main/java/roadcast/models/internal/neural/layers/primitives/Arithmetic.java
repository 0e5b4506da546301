package roadcast.models.internal.neural.layers.primitives;

import java.util.List;
import java.util.Set;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.layers.Operator;
import roadcast.models.internal.neural.layers.Pass;

/** y = a + b, a - b or a * b, for two inputs of one shape. */
public enum Arithmetic implements Operator {
  PLUS,
  MINUS,
  TIMES;

  @Override
  public Shape output(List<Shape> inputs) {
    return inputs.get(0);
  }

  @Override
  public Set<Need> needs() {
    return this == TIMES ? Set.of(Need.INPUTS) : Set.of();
  }

  @Override
  public Result apply(List<Tensor> inputs, Pass pass) {
    Tensor a = inputs.get(0);
    Tensor b = inputs.get(1);
    return new Result(
        of(a, b, pass),
        dy ->
            switch (this) {
              case PLUS -> List.of(dy, dy);
              case MINUS -> List.of(dy, new AffineMap(-1, 0).forward(dy, pass).output());
              case TIMES -> List.of(of(dy, b, pass), of(dy, a, pass));
            });
  }

  private Tensor of(Tensor a, Tensor b, Pass pass) {
    Tensor y = pass.tensor(a.shape());
    pass.kernels()
        .forEachTile(
            y.shape(),
            tile -> {
              switch (this) {
                case PLUS -> tile.ops().sum(tile.of(a), tile.of(b), tile.of(y));
                case MINUS -> tile.ops().subtract(tile.of(a), tile.of(b), tile.of(y));
                case TIMES -> tile.ops().multiply(tile.of(a), tile.of(b), tile.of(y));
              }
            });
    return y;
  }
}
