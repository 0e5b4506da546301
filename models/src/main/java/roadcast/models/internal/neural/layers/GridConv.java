package roadcast.models.internal.neural.layers;

import java.util.ArrayList;
import java.util.List;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;

/**
 * A square convolution over steps and nodes, padded with zeros: y[t][n] = relu(b + the sum over i
 * and j from -r to r of x[t + i][n + j] W_ij). It maps [T][N][B][inputs] to [T][N][B][outputs].
 *
 * <p>The steps are laid end to end with zeros between them. Each tap is then the same rows at
 * another offset, and no patches are copied.
 */
public final class GridConv implements Layer {
  private final int kernel;
  private final int inputs;

  /** [step of the tap][node of the tap][input] by output. */
  private final Parameter weights;

  private final Parameter bias;

  /** The kernel's side is odd. */
  public GridConv(int kernel, int inputs, int outputs) {
    this.kernel = kernel;
    this.inputs = inputs;
    int read = kernel * kernel * inputs;
    weights = Parameter.uniform("weights", read, outputs, read);
    bias = Parameter.uniform("bias", 1, outputs, read);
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
  public Activation forward(Tensor x, Pass pass) {
    Line line = new Line(x.shape(), kernel / 2, pass);
    List<Tensor> taps = line.taps(x);
    Matrix w = reached(pass.value(weights), taps.size());
    Matrix b = pass.value(bias);
    Tensor out = pass.tensor(taps.get(0).shape().withChannels(weights.columns()));
    pass.kernels()
        .forEachTile(
            out.shape(),
            tile -> {
              tile.affine(tile.of(taps), w, b, tile.of(out));
              tile.ops().relu(tile.of(out));
            });
    Tensor y = line.crop(out);
    return new Activation(y, dy -> backward(line, taps, y, dy, pass));
  }

  private Tensor backward(Line line, List<Tensor> taps, Tensor y, Tensor dy, Pass pass) {
    pass.kernels().forEachTile(y.shape(), tile -> tile.ops().reluBackward(tile.of(y), tile.of(dy)));
    List<Tensor> dTaps = line.taps(dy);
    int count = taps.size();
    Matrix w = reached(pass.value(weights), count);
    Matrix dw = reached(pass.gradient(weights), count);
    Matrix db = pass.gradient(bias);
    Tensor dx = pass.zeros(taps.get(0).shape());
    pass.kernels()
        .forEachTile(
            dx.shape(),
            tile -> {
              tile.addParameterGradients(tile.of(taps), tile.of(dTaps.get(count / 2)), dw, db);
              for (int tap = 0; pass.needsInputGradient() && tap < count; tap++) {
                Matrix opposite = tile.of(dTaps.get(count - 1 - tap));
                tile.ops().addProduct(opposite, w.rows(tap * inputs, inputs).t(), tile.of(dx));
              }
            });
    return line.crop(dx);
  }

  /** The middle taps' rows: of a few steps, the outer taps would read nothing but padding. */
  private Matrix reached(Matrix all, int taps) {
    return all.rows((all.rows() - taps * inputs) / 2, taps * inputs);
  }

  /** A grid as one line of nodes, with {@code radius} zeros after each step. */
  private record Line(Shape grid, int radius, Pass pass) {
    private int pitch() {
      return grid.nodes() + radius;
    }

    List<Tensor> taps(Tensor values) {
      int steps = Math.min(radius, grid.steps() - 1);
      int margin = steps * pitch() + radius;
      int length = grid.steps() * pitch();
      Tensor padded = pass.zeros(values.shape().withSteps(1).withNodes(length + 2 * margin));
      pass.kernels().ops().copy(byStep(values), byStep(padded.nodes(margin, length)));
      List<Tensor> taps = new ArrayList<>();
      for (int step = -steps; step <= steps; step++) {
        for (int node = -radius; node <= radius; node++) {
          taps.add(padded.nodes(margin + step * pitch() + node, length));
        }
      }
      return taps;
    }

    Tensor crop(Tensor line) {
      Tensor values = pass.tensor(grid.withChannels(line.shape().channels()));
      pass.kernels().ops().copy(byStep(line), byStep(values));
      return values;
    }

    /** A row for each step of a grid or a line, without the zeros. */
    private Matrix byStep(Tensor tensor) {
      Matrix all = tensor.matrix();
      return all.reshape(all.length() / grid.steps()).columns(0, grid.width() * all.columns());
    }
  }
}
