package roadcast.models.internal.neural.kernels;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.function.Consumer;

/** One thread's heap arrays, and the copying between them and native matrices. */
final class Chunks {
  /** Floats per chunk: a few of them fit in the first-level cache. */
  static final int SIZE = 2048;

  /** Arrays numbered below this are few and may grow long; those from it on hold a node each. */
  static final int WORKING = 8;

  /** Rows this short are quicker to copy value by value. */
  private static final int SHORT = 6;

  private float[][] arrays = new float[0][];

  /** The array of that number, with at least that length and arbitrary contents. */
  float[] array(int number, int length) {
    if (number >= arrays.length) {
      int known = arrays.length;
      arrays = Arrays.copyOf(arrays, 2 * number + 8);
      Arrays.fill(arrays, known, arrays.length, new float[0]);
    }
    if (arrays[number].length < length) {
      arrays[number] = new float[length];
    }
    return arrays[number];
  }

  /** Copies a matrix, row after row, to the start of the array of that number. */
  float[] load(int number, Matrix matrix) {
    float[] into = array(number, matrix.length());
    FloatBuffer floats = matrix.storage().floats();
    if (matrix.isContiguous()) {
      floats.get(matrix.offset(), into, 0, matrix.length());
      return into;
    }
    int columns = matrix.columns();
    for (int row = 0; row < matrix.rows(); row++) {
      floats.get(matrix.offset() + row * matrix.stride(), into, row * columns, columns);
    }
    return into;
  }

  /** Copies the start of an array to a matrix. */
  static void store(float[] from, Matrix matrix) {
    FloatBuffer floats = matrix.storage().floats();
    int columns = matrix.columns();
    if (matrix.isContiguous()) {
      floats.put(matrix.offset(), from, 0, matrix.length());
    } else if (columns < SHORT) {
      for (int column = 0; column < columns; column++) {
        for (int row = 0; row < matrix.rows(); row++) {
          floats.put(
              matrix.offset() + row * matrix.stride() + column, from[row * columns + column]);
        }
      }
    } else {
      for (int row = 0; row < matrix.rows(); row++) {
        floats.put(matrix.offset() + row * matrix.stride(), from, row * columns, columns);
      }
    }
  }

  /** Visits a matrix in pieces of at most a chunk; the cut picks that piece of any like matrix. */
  static void forEach(Matrix like, Consumer<Cut> work) {
    int rows = Math.max(1, SIZE / like.columns());
    for (int row = 0; row < like.rows(); row += rows) {
      for (int column = 0; column < like.columns(); column += SIZE) {
        work.accept(
            new Cut(
                row,
                Math.min(rows, like.rows() - row),
                column,
                Math.min(SIZE, like.columns() - column)));
      }
    }
  }

  /** A block of rows and columns. */
  record Cut(int row, int rows, int column, int columns) {
    Matrix of(Matrix matrix) {
      return matrix.rows(row, rows).columns(column, columns);
    }

    int length() {
      return rows * columns;
    }
  }
}
