package roadcast.models.internal.neural.layers;

import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.nd4j.linalg.activations.Activation;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;

/** y = x W + b, optionally through a ReLU, from x [T][N][B][inputs] to y [T][N][B][outputs]. */
public final class Dense implements Layer {
  private final Parameter weights;
  private final Parameter bias;
  private final boolean rectified;

  private Dense(String prefix, int inputs, int outputs, boolean rectified) {
    this(
        Parameter.uniform(prefix + "weights", inputs, outputs, inputs),
        Parameter.uniform(prefix + "bias", 1, outputs, inputs),
        rectified);
  }

  private Dense(Parameter weights, Parameter bias, boolean rectified) {
    this.weights = weights;
    this.bias = bias;
    this.rectified = rectified;
  }

  public static Dense linear(int inputs, int outputs) {
    return new Dense("", inputs, outputs, false);
  }

  /** A linear layer whose weights and bias start at 0. */
  public static Dense zeroInitialized(int inputs, int outputs) {
    return new Dense(
        Parameter.filled("weights", inputs, outputs, 0),
        Parameter.filled("bias", 1, outputs, 0),
        false);
  }

  public boolean isRectified() {
    return rectified;
  }

  /** This layer with the same parameters, through a ReLU. */
  public Dense rectified() {
    return new Dense(weights, bias, true);
  }

  /** This layer with the same parameters, on inputs of one width that it reads as if joined. */
  public Operator ofBlocks() {
    return new BlockDense(weights, bias);
  }

  /** A linear layer that another runs on its own tiles; {@code name} prefixes its parameters. */
  public static Dense nested(String name, int inputs, int outputs) {
    return new Dense(name + ".", inputs, outputs, false);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(weights, bias);
  }

  @Override
  public Shape output(Shape x) {
    return x.withChannels(weights.columns());
  }

  @Override
  public Set<Need> needs() {
    return rectified ? Set.of(Need.INPUTS, Need.OUTPUT, Need.OWN_GRADIENT) : Set.of(Need.INPUTS);
  }

  @Override
  public Activation forward(Tensor x, Pass pass) {
    Tensor y = pass.tensor(output(x.shape()));
    pass.kernels().forEachTile(y.shape(), forwardWork(x, y, pass));
    return new Activation(
        y,
        dy -> {
          Tensor dx = pass.tensor(x.shape());
          BiConsumer<Tile, Matrix> work = backwardWork(x, y, dy, pass, pass.needsInputGradient());
          pass.kernels().forEachTile(y.shape(), tile -> work.accept(tile, tile.of(dx)));
          return dx;
        });
  }

  public Consumer<Tile> forwardWork(Tensor x, Tensor y, Pass pass) {
    Matrix w = pass.value(weights);
    Matrix b = pass.value(bias);
    return tile -> {
      tile.ops().affine(tile.of(x), w, b, tile.of(y));
      if (rectified) {
        tile.ops().relu(tile.of(y));
      }
    };
  }

  /** The work on a tile, given where its rows of the input's gradient go, if that is needed. */
  public BiConsumer<Tile, Matrix> backwardWork(
      Tensor x, Tensor y, Tensor dy, Pass pass, boolean needed) {
    Matrix w = pass.value(weights);
    Matrix dw = pass.gradient(weights);
    Matrix db = pass.gradient(bias);
    return (tile, dx) -> {
      if (rectified) {
        tile.ops().reluBackward(tile.of(y), tile.of(dy));
      }
      tile.addParameterGradients(List.of(tile.of(x)), tile.of(dy), dw, db);
      if (needed) {
        tile.ops().product(tile.of(dy), w.t(), dx);
      }
    };
  }
}
