package roadcast.models.internal.neural.layers;

import java.util.List;
import java.util.Set;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;

/**
 * y = [x_0, x_1, ...] W + b, for inputs of one shape [T][N][B][C]. It is {@link Dense} on their
 * join, which is never formed.
 */
record BlockDense(Parameter weights, Parameter bias) implements Operator {
  @Override
  public List<Parameter> parameters() {
    return List.of(weights, bias);
  }

  @Override
  public Shape output(List<Shape> inputs) {
    return inputs.get(0).withChannels(weights.columns());
  }

  @Override
  public Set<Need> needs() {
    return Set.of(Need.INPUTS);
  }

  @Override
  public Result apply(List<Tensor> inputs, Pass pass) {
    Matrix w = pass.value(weights);
    Matrix b = pass.value(bias);
    Tensor y = pass.tensor(inputs.get(0).shape().withChannels(weights.columns()));
    pass.kernels().forEachTile(y.shape(), tile -> tile.affine(tile.of(inputs), w, b, tile.of(y)));
    return new Result(
        y,
        dy -> {
          Matrix dw = pass.gradient(weights);
          Matrix db = pass.gradient(bias);
          List<Tensor> dx = inputs.stream().map(x -> pass.tensor(x.shape())).toList();
          pass.kernels()
              .forEachTile(
                  dy.shape(),
                  tile -> {
                    tile.addParameterGradients(tile.of(inputs), tile.of(dy), dw, db);
                    tile.inputGradients(tile.of(dy), w, tile.of(dx), 0);
                  });
          return dx;
        });
  }
}
