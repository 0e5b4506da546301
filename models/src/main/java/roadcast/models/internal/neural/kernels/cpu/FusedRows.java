package roadcast.models.internal.neural.kernels.cpu;

import java.util.Arrays;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Normalization;

/** One thread's arithmetic along whole rows, a few rows at a time on the heap. */
record FusedRows(HeapBuffers buffers) {
  @FunctionalInterface
  private interface Work {
    void run(int first, int rows);
  }

  private static void inBlocks(Matrix like, Work work) {
    int most = Math.max(1, HeapBuffers.SIZE / like.columns());
    for (int first = 0; first < like.rows(); first += most) {
      work.run(first, Math.min(most, like.rows() - first));
    }
  }

  void softmax(Matrix x, Matrix y) {
    int width = x.columns();
    inBlocks(
        x,
        (first, rows) -> {
          int n = rows * width;
          float[] values = buffers.load(0, x.rows(first, rows));
          float[] byRow = buffers.array(1, n);
          for (int at = 0; at < n; at += width) {
            Arrays.fill(byRow, at, at + width, largest(values, at, at + width));
          }
          VectorLoops.subtract(values, byRow, n);
          VectorLoops.exp(values, n);
          for (int at = 0; at < n; at += width) {
            Arrays.fill(byRow, at, at + width, 1 / sum(values, at, at + width));
          }
          VectorLoops.multiply(values, byRow, n);
          HeapBuffers.store(values, y.rows(first, rows));
        });
  }

  void softmaxBackward(Matrix y, Matrix gradient) {
    int width = y.columns();
    inBlocks(
        y,
        (first, rows) -> {
          int n = rows * width;
          float[] g = buffers.load(0, gradient.rows(first, rows));
          float[] shares = buffers.load(1, y.rows(first, rows));
          VectorLoops.multiply(g, shares, n);
          VectorLoops.addProduct(g, shares, rowSums(g, n, width, -1, 2), n);
          HeapBuffers.store(g, gradient.rows(first, rows));
        });
  }

  void standardize(Matrix x, Matrix z, Matrix precision) {
    int width = x.columns();
    inBlocks(
        x,
        (first, rows) -> {
          int n = rows * width;
          float[] values = buffers.load(0, x.rows(first, rows));
          VectorLoops.subtract(values, rowSums(values, n, width, 1f / width, 1), n);
          float[] spread = buffers.array(1, n);
          System.arraycopy(values, 0, spread, 0, n);
          VectorLoops.multiply(spread, values, n);
          float[] precisions = buffers.array(2, rows);
          for (int row = 0, at = 0; row < rows; row++, at += width) {
            float variance = sum(spread, at, at + width) / width;
            precisions[row] = (float) (1 / Math.sqrt(variance + Normalization.EPSILON));
            Arrays.fill(spread, at, at + width, precisions[row]);
          }
          VectorLoops.multiply(values, spread, n);
          HeapBuffers.store(values, z.rows(first, rows));
          HeapBuffers.store(precisions, precision.rows(first, rows));
        });
  }

  void standardizeBackward(Matrix z, Matrix precision, Matrix gradient) {
    int width = z.columns();
    inBlocks(
        z,
        (first, rows) -> {
          int n = rows * width;
          float[] g = buffers.load(0, gradient.rows(first, rows));
          float[] standard = buffers.load(1, z.rows(first, rows));
          float[] gz = buffers.array(2, n);
          System.arraycopy(g, 0, gz, 0, n);
          VectorLoops.multiply(gz, standard, n);
          VectorLoops.subtract(g, rowSums(g, n, width, 1f / width, 3), n);
          VectorLoops.addProduct(g, standard, rowSums(gz, n, width, -1f / width, 3), n);
          float[] precisions = buffers.load(3, precision.rows(first, rows));
          for (int row = 0; row < rows; row++) {
            Arrays.fill(gz, row * width, (row + 1) * width, precisions[row]);
          }
          VectorLoops.multiply(g, gz, n);
          HeapBuffers.store(g, gradient.rows(first, rows));
        });
  }

  /** The heap array of a number, with each row filled by a multiple of that row's sum. */
  private float[] rowSums(float[] values, int n, int width, float factor, int number) {
    float[] sums = buffers.array(number, n);
    for (int at = 0; at < n; at += width) {
      Arrays.fill(sums, at, at + width, factor * sum(values, at, at + width));
    }
    return sums;
  }

  /** In four parts, so that no addition waits for the one before. */
  private static float sum(float[] values, int from, int to) {
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    int at = from;
    for (; at + 4 <= to; at += 4) {
      a += values[at];
      b += values[at + 1];
      c += values[at + 2];
      d += values[at + 3];
    }
    for (; at < to; at++) {
      a += values[at];
    }
    return (a + b) + (c + d);
  }

  private static float largest(float[] values, int from, int to) {
    float largest = values[from];
    for (int at = from; at < to; at++) {
      largest = Math.max(largest, values[at]);
    }
    return largest;
  }
}
