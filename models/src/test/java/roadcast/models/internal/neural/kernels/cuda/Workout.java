package roadcast.models.internal.neural.kernels.cuda;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import roadcast.models.ModelState;
import roadcast.models.internal.neural.KernelProbe;
import roadcast.models.internal.neural.StandIn;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.MatrixStack;
import roadcast.models.internal.neural.kernels.Normalization;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Tile;

/** Launches every kernel at sizes that fit no tile, on operands that are not aligned. */
final class Workout {
  /** A product of two tiles, with more slices than shared memory has stages. */
  private record Size(int rows, int columns, int depth) {}

  /** One for each tiling. */
  private static final List<Size> SIZES =
      List.of(new Size(133, 61, 70), new Size(261, 29, 38), new Size(67, 29, 134));

  private final SplittableRandom random = new SplittableRandom(0);
  private final ModelState results = new ModelState();
  private final Kernels kernels;

  private Workout(Kernels kernels) {
    this.kernels = kernels;
  }

  public static void main(String[] args) {
    try (Kernels kernels = StandIn.kernels()) {
      run(kernels);
    }
  }

  static ModelState run(Kernels kernels) {
    Workout workout = new Workout(kernels);
    kernels.begin();
    workout.longSums();
    for (Size size : SIZES) {
      workout.affine(size.rows(), size.depth(), size.columns());
      workout.inputGradients(size.rows(), /* width= */ size.columns(), /* columns= */ size.depth());
    }
    workout.parameterGradients(260, 61, 29);
    SIZES.forEach(workout::stacks);
    workout.taps();
    ModelState layers = KernelProbe.run(kernels);
    layers.floatNames().forEach(name -> workout.results.putFloats(name, layers.floats(name)));
    return workout.results;
  }

  /** Layers so large that they take plain products. */
  static ModelState runLarge(Kernels kernels) {
    Workout workout = new Workout(kernels);
    kernels.begin();
    workout.affine(5, 611, 603);
    workout.inputGradients(5, 611, 603);
    workout.parameterGradients(5, 611, 603);
    return workout.results;
  }

  private Tensor tensor(Shape shape) {
    Tensor tensor = kernels.workspace().take(shape);
    float[] values = new float[(int) shape.length()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) random.nextDouble(-1, 1);
    }
    tensor.matrix().write(values);
    return tensor;
  }

  private Matrix matrix(int rows, int columns) {
    return tensor(new Shape(1, rows, 1, columns)).matrix();
  }

  private void keep(String name, Matrix... matrices) {
    for (Matrix matrix : matrices) {
      results.putFloats(name + " " + results.floatNames().size(), matrix.read());
    }
  }

  private void onTile(int rows, Consumer<Tile> work) {
    kernels.forEachTile(new Shape(1, rows, 1, 1), work);
  }

  /** Two narrow blocks, so that quads straddle them; {@link #state} gives the rest. */
  private List<Matrix> input(int rows) {
    return List.of(matrix(rows, 3), matrix(rows, 3));
  }

  private List<Matrix> state(int rows, int width) {
    return List.of(matrix(rows, width - 6));
  }

  private void affine(int rows, int width, int columns) {
    Matrix out = matrix(rows, columns);
    onTile(
        rows,
        tile ->
            tile.affine(
                input(rows), state(rows, width), matrix(width, columns), matrix(1, columns), out));
    keep("affine", out);
  }

  private void inputGradients(int rows, int width, int columns) {
    Tile.Destination dx = new Tile.Destination(input(rows), 1);
    Tile.Destination dh = new Tile.Destination(state(rows, width), 1);
    onTile(
        rows, tile -> tile.inputGradients(matrix(rows, columns), matrix(width, columns), dx, dh));
    keep("input gradient", dx.blocks().get(0), dx.blocks().get(1), dh.blocks().get(0));
  }

  private void parameterGradients(int rows, int width, int columns) {
    Matrix dw = matrix(width, columns);
    Matrix db = matrix(1, columns);
    onTile(
        rows,
        tile ->
            tile.addParameterGradients(
                input(rows), state(rows, width), matrix(rows, columns), dw, db));
    keep("parameter gradient", dw, db);
  }

  /** Four products, with each factor in turn transposed. */
  private void stacks(Size size) {
    for (int transposed = 2; transposed >= 0; transposed--) {
      Tensor out = tensor(new Shape(2, size.rows(), 2, size.columns()));
      kernels.batchedProduct(
          transposed == 2 ? stack(size.depth(), size.rows()).t() : stack(size.rows(), size.depth()),
          transposed == 1
              ? stack(size.columns(), size.depth()).t()
              : stack(size.depth(), size.columns()),
          MatrixStack.of(out, 2, size.rows(), 2));
      keep("stack", out.matrix());
    }
  }

  private MatrixStack stack(int rows, int columns) {
    return MatrixStack.of(tensor(new Shape(2, rows, 2, columns)), 2, rows, 2);
  }

  /** The gradient of a convolution's taps, which overlap: narrow ones, and wide ones. */
  private void taps() {
    for (int channels : new int[] {3, 9}) {
      Tensor dx = tensor(new Shape(6, 5, 1, channels));
      Tensor dy = tensor(new Shape(4, 5, 1, 13));
      Matrix weights = matrix(3 * channels, 13);
      kernels.forEachTile(
          dy.shape(), tile -> tile.inputGradients(tile.of(dy), weights, tile.taps(dx, 3), 2));
      keep("taps", dx.matrix());
    }
  }

  /** Sums of more than one band or chunk. */
  private void longSums() {
    Matrix sums = matrix(1, 5);
    kernels.ops().addRows(matrix(1100, 5), sums);
    Shape shape = new Shape(1, 67, 2, 67);
    Shape groups = new Shape(1, 1, 2, 1);
    Normalization norm =
        new Normalization(
            tensor(shape), matrix(67, 67), matrix(67, 67), tensor(groups), tensor(groups));
    Tensor y = tensor(shape);
    Tensor gradient = tensor(shape);
    Matrix dGain = matrix(67, 67);
    Matrix dBias = matrix(67, 67);
    kernels.normalizer().forward(norm, y);
    kernels.normalizer().backward(norm, gradient, dGain, dBias);
    keep("long sum", sums, y.matrix(), gradient.matrix(), dGain, dBias);
  }
}
