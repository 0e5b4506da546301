package roadcast.models.internal.neural.layers;

import java.util.List;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Tensor;

/** y = x W + b on the channels, optionally through a ReLU. */
public final class Dense implements Layer {
  private final Parameter weights;
  private final Parameter bias;
  private final boolean rectified;

  private Dense(int inputs, int outputs, boolean rectified) {
    this.weights = Parameter.uniform("weights", inputs, outputs, inputs);
    this.bias = Parameter.uniform("bias", 1, outputs, inputs);
    this.rectified = rectified;
  }

  public static Dense linear(int inputs, int outputs) {
    return new Dense(inputs, outputs, false);
  }

  public static Dense relu(int inputs, int outputs) {
    return new Dense(inputs, outputs, true);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(weights, bias);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Matrix w = pass.value(weights);
    Matrix b = pass.value(bias);
    Tensor y = pass.tensor(x.shape().withChannels(w.columns()));
    pass.kernels()
        .forEachTile(
            y.shape(),
            tile -> {
              tile.ops().affine(tile.of(x), w, b, tile.of(y));
              if (rectified) {
                tile.ops().relu(tile.of(y));
              }
            });
    return new Activation(y, dy -> backward(x, y, dy, pass));
  }

  private Tensor backward(Tensor x, Tensor y, Tensor dy, Pass pass) {
    Matrix w = pass.value(weights);
    Matrix dw = pass.gradient(weights);
    Matrix db = pass.gradient(bias);
    Tensor dx = pass.tensor(x.shape());
    pass.kernels()
        .forEachTile(
            y.shape(),
            tile -> {
              if (rectified) {
                tile.ops().reluBackward(tile.of(y), tile.of(dy));
              }
              tile.addParameterGradients(List.of(tile.of(x)), tile.of(dy), dw, db);
              if (pass.needsInputGradient()) {
                tile.ops().product(tile.of(dy), w.t(), tile.of(dx));
              }
            });
    return dx;
  }
}
