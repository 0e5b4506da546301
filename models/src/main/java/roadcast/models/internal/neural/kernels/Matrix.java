package roadcast.models.internal.neural.kernels;

/**
 * A row-major view of some storage.
 *
 * @param stride the distance from one row to the next
 * @param transposed whether a product is to read it transposed; nothing else heeds this
 */
public record Matrix(
    Storage storage, int offset, int rows, int columns, int stride, boolean transposed) {

  public Matrix rows(int first, int count) {
    return new Matrix(storage, offset + first * stride, count, columns, stride, transposed);
  }

  public Matrix columns(int first, int count) {
    return new Matrix(storage, offset + first, rows, count, stride, transposed);
  }

  /** The transpose, as a factor of a product. */
  public Matrix t() {
    return new Matrix(storage, offset, rows, columns, stride, !transposed);
  }

  /**
   * A matrix of one row, {@code count} times over. It may be any operand but the first of a sum, a
   * difference or an element-wise product.
   */
  public Matrix repeated(int count) {
    return new Matrix(storage, offset, count, columns, 0, false);
  }

  /** The values of a contiguous matrix, in rows of another length. */
  public Matrix reshape(int otherColumns) {
    return storage.matrix(offset, length() / otherColumns, otherColumns);
  }

  public int length() {
    return rows * columns;
  }

  /** Fills a contiguous matrix from the heap. */
  public void write(float[] values) {
    if (values.length != length()) {
      throw new IllegalArgumentException(values.length + " values for " + rows + " x " + columns);
    }
    storage.write(offset, values);
  }

  /** Copies a contiguous matrix to the heap. */
  public float[] read() {
    return storage.read(offset, length());
  }
}
