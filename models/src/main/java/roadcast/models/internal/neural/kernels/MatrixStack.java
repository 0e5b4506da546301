package roadcast.models.internal.neural.kernels;

/**
 * Matrices of one size in one storage, on a grid [outer][inner]: the operands of {@link
 * Kernels#batchedProduct}.
 *
 * @param outerStep the distance from a matrix to the next along the outer axis, as {@code
 *     innerStep} is along the inner one; with 0, they are all one matrix
 */
public record MatrixStack(Matrix first, int outer, int outerStep, int inner, int innerStep) {
  /** Contiguous values [outer][rows][inner][columns], as a matrix for each outer and inner. */
  public static MatrixStack of(Tensor tensor, int outer, int rows, int inner) {
    int columns = (int) (tensor.shape().length() / outer / rows / inner);
    Matrix first =
        new Matrix(tensor.storage(), tensor.offset(), rows, columns, inner * columns, false);
    return new MatrixStack(first, outer, rows * inner * columns, inner, columns);
  }

  /** One contiguous matrix, {@code outer} times. */
  public static MatrixStack repeating(Matrix matrix, int outer) {
    return new MatrixStack(matrix, outer, 0, 1, 0);
  }

  public int count() {
    return outer * inner;
  }

  /** The matrix of a number, counted with the inner axis fastest. */
  public Matrix at(int number) {
    int offset = first.offset() + number / inner * outerStep + number % inner * innerStep;
    return new Matrix(
        first.storage(), offset, first.rows(), first.columns(), first.stride(), first.transposed());
  }

  /** The transposes, as factors of a product. */
  public MatrixStack t() {
    return new MatrixStack(first.t(), outer, outerStep, inner, innerStep);
  }

  /** As the left factor, the length of the product's sums. */
  public int depth() {
    return first.transposed() ? first.rows() : first.columns();
  }
}
