package roadcast.models.internal.neural.kernels.cpu;

import java.nio.FloatBuffer;
import java.util.Arrays;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Workspace;
import roadcast.models.internal.neural.kernels.nd4j.Nd4jStorage;

/** One thread's heap arrays, and the copying between them and native matrices. */
final class HeapBuffers {
  /** Floats per chunk: a few of them fit in the first-level cache. */
  static final int SIZE = 2048;

  /** Arrays numbered below this are few and may grow long; those from it on hold a node each. */
  static final int WORKING = 8;

  /** Rows this short are quicker to copy value by value. */
  private static final int SHORT = 6;

  private float[][] arrays = new float[0][];

  /**
   * Walks over a matrix in blocks of at most a chunk, and picks the same block of any matrix of
   * that shape. It is a mutable cursor because views made per block cost the JIT seconds to remove.
   */
  static final class Chunk {
    private final int allRows;
    private final int allColumns;
    private final int rowsAtOnce;
    private final int columnBlocks;
    private int next;
    private int row;
    private int rows;
    private int column;
    private int columns;

    Chunk(Matrix like) {
      allRows = like.rows();
      allColumns = like.columns();
      rowsAtOnce = Math.max(1, SIZE / allColumns);
      columnBlocks = (allColumns + SIZE - 1) / SIZE;
    }

    int count() {
      return (allRows + rowsAtOnce - 1) / rowsAtOnce * columnBlocks;
    }

    Chunk moveTo(int number) {
      row = number / columnBlocks * rowsAtOnce;
      rows = Math.min(rowsAtOnce, allRows - row);
      column = number % columnBlocks * SIZE;
      columns = Math.min(SIZE, allColumns - column);
      return this;
    }

    /** Moves to the first block, or the next; false after the last. */
    boolean advance() {
      return moveTo(next++).rows > 0;
    }

    int length() {
      return rows * columns;
    }

    private int start(Matrix matrix) {
      return matrix.offset() + row * matrix.stride() + column;
    }
  }

  /** The array of that number, with at least that length and arbitrary contents. */
  float[] array(int number, int length) {
    return number < arrays.length && arrays[number].length >= length
        ? arrays[number]
        : grow(number, length);
  }

  private float[] grow(int number, int length) {
    if (number >= arrays.length) {
      int known = arrays.length;
      arrays = Arrays.copyOf(arrays, 2 * number + WORKING);
      Arrays.fill(arrays, known, arrays.length, new float[0]);
    }
    arrays[number] = new float[length];
    return arrays[number];
  }

  /** Copies a matrix, row after row, to the start of the array of that number. */
  float[] load(int number, Matrix matrix) {
    return load(number, matrix, matrix.offset(), matrix.rows(), matrix.columns());
  }

  float[] load(int number, Matrix matrix, Chunk chunk) {
    return load(number, matrix, chunk.start(matrix), chunk.rows, chunk.columns);
  }

  float[] loadRow(int number, Matrix matrix, int row) {
    return load(number, matrix, matrix.offset() + row * matrix.stride(), 1, matrix.columns());
  }

  private float[] load(int number, Matrix matrix, int start, int rows, int columns) {
    float[] into = array(number, rows * columns);
    FloatBuffer floats = Nd4jStorage.of(matrix.storage()).floats();
    int stride = matrix.stride();
    if (stride == 0) {
      floats.get(start, into, 0, columns);
      VectorLoops.repeat(into, columns, rows * columns);
      return into;
    }
    if (columns < SHORT && stride != columns) {
      for (int column = 0; column < columns; column++) {
        for (int row = 0; row < rows; row++) {
          into[row * columns + column] = floats.get(start + row * stride + column);
        }
      }
      return into;
    }
    int run = stride == columns ? rows * columns : columns;
    for (int at = 0, from = start; at < rows * columns; at += run, from += stride) {
      floats.get(from, into, at, run);
    }
    return into;
  }

  /** Brings a matrix into the cache, by reading a value of each line in order. */
  void prefetch(Matrix matrix) {
    FloatBuffer floats = Nd4jStorage.of(matrix.storage()).floats();
    int bits = 0;
    for (int row = 0; row < matrix.rows(); row++) {
      int start = matrix.offset() + row * matrix.stride();
      for (int column = 0; column < matrix.columns(); column += Workspace.LINE) {
        bits |= Float.floatToRawIntBits(floats.get(start + column));
      }
    }
    // The JIT would drop reads that nothing uses.
    array(WORKING - 1, 1)[0] = bits;
  }

  /** Copies the start of an array to a matrix. */
  static void store(float[] from, Matrix matrix) {
    store(from, matrix, matrix.offset(), matrix.rows(), matrix.columns());
  }

  static void store(float[] from, Matrix matrix, Chunk chunk) {
    store(from, matrix, chunk.start(matrix), chunk.rows, chunk.columns);
  }

  static void storeRow(float[] from, Matrix matrix, int row) {
    store(from, matrix, matrix.offset() + row * matrix.stride(), 1, matrix.columns());
  }

  private static void store(float[] from, Matrix matrix, int start, int rows, int columns) {
    FloatBuffer floats = Nd4jStorage.of(matrix.storage()).floats();
    int stride = matrix.stride();
    if (columns < SHORT && stride != columns) {
      for (int column = 0; column < columns; column++) {
        for (int row = 0; row < rows; row++) {
          floats.put(start + row * stride + column, from[row * columns + column]);
        }
      }
      return;
    }
    int run = stride == columns ? rows * columns : columns;
    for (int at = 0, to = start; at < rows * columns; at += run, to += stride) {
      floats.put(to, from, at, run);
    }
  }
}
