package roadcast.models.internal.neural.kernels;

import org.nd4j.linalg.api.ndarray.INDArray;

/** One native array, on the host or a GPU, that tensors and matrices are views of. */
public interface Storage extends AutoCloseable {
  int length();

  /** Where the first value lies, in the memory that the kernels address; 0 if they use none. */
  long address();

  /**
   * The array by which Deeplearning4j knows this storage. It holds the values only on ND4J's own
   * backends; for our CUDA kernels it is a placeholder of the same length.
   */
  INDArray handle();

  /** Copies from the heap, at once. Within a pass, use {@link Kernels#feed}. */
  void write(int offset, float[] values);

  /** Copies to the heap, at once. Within a pass, use {@link Kernels#fetch}. */
  float[] read(int offset, int length);

  /** A contiguous matrix within the array. */
  default Matrix matrix(int offset, int rows, int columns) {
    return new Matrix(this, offset, rows, columns, columns, false);
  }

  /** The whole array as one row. */
  default Matrix row() {
    return matrix(0, 1, length());
  }

  @Override
  void close();
}
