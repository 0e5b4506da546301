package roadcast.models.internal.neural.kernels.cpu;

import static org.hipparchus.util.FastMath.ceilDiv;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.kernels.GraphProduct;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Tensor;

/** A sparse product along the nodes: each row of the result is a weighted sum of a few rows. */
final class FusedGraphProduct implements GraphProduct {
  /** The most columns worked on at once: 2 KB of each node. */
  private static final int COLUMNS = 512;

  /** A matrix in both forms; the second is null where the CPU has no use for it. */
  private record Factor(SparseMatrix onHeap, @Nullable SparseRows inPlace) {
    Factor(SparseMatrix matrix) {
      this(matrix, MachineCode.available() ? new SparseRows(matrix) : null);
    }
  }

  private final Factor matrix;
  private final Factor transpose;
  private final ThreadPool pool;
  private final List<HeapBuffers> buffers;

  FusedGraphProduct(SparseMatrix matrix, ThreadPool pool, List<HeapBuffers> buffers) {
    this.matrix = new Factor(matrix);
    this.transpose = new Factor(matrix.transpose());
    this.pool = pool;
    this.buffers = buffers;
  }

  @Override
  public void apply(Tensor x, Tensor y) {
    multiply(matrix, x, y, false);
  }

  @Override
  public void addTransposed(Tensor x, Tensor y) {
    multiply(transpose, x, y, true);
  }

  private void multiply(Factor a, Tensor x, Tensor y, boolean adding) {
    int steps = x.shape().steps();
    int columns = x.shape().batch() * x.shape().channels();
    int lanes = SparseRows.lanesFor(columns);
    SparseRows inPlace = columns % lanes == 0 ? a.inPlace() : null;
    int unit = inPlace == null ? 1 : lanes;
    int units = columns / unit;
    int blocks = Math.max(ceilDiv(columns, COLUMNS), Math.min(ceilDiv(pool.size(), steps), units));
    pool.forEach(
        steps * blocks,
        (thread, item) -> {
          int step = item / blocks;
          int first = (int) ((long) units * (item % blocks) / blocks);
          int count = (int) (units * (item % blocks + 1L) / blocks) - first;
          Matrix in = x.nodeRows(step).columns(first * unit, count * unit);
          Matrix out = y.nodeRows(step).columns(first * unit, count * unit);
          if (inPlace == null) {
            multiply(a.onHeap(), in, out, adding, buffers.get(thread));
          } else {
            inPlace.multiply(
                new SparseRows.Runs(in, unit), new SparseRows.Runs(out, unit), count, unit, adding);
          }
        });
  }

  private static void multiply(
      SparseMatrix a, Matrix in, Matrix out, boolean adding, HeapBuffers own) {
    int n = in.columns();
    float[][] rows = new float[in.rows()][];
    for (int node = 0; node < rows.length; node++) {
      rows[node] = own.loadRow(HeapBuffers.WORKING + node, in, node);
    }
    float[] sum = own.array(0, n);
    for (int node = 0; node < out.rows(); node++) {
      if (adding) {
        own.loadRow(0, out, node);
      } else {
        Arrays.fill(sum, 0, n, 0);
      }
      a.addRowTimes(node, rows, sum, n);
      HeapBuffers.storeRow(sum, out, node);
    }
  }
}
