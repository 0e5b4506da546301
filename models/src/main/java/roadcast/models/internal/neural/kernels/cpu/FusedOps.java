package roadcast.models.internal.neural.kernels.cpu;

import java.util.Objects;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;

/** One thread's matrix arithmetic: BLAS for products, and vectorised loops for the rest. */
sealed class FusedOps implements Ops permits MachineOps {
  private static final float[] ZEROS = new float[HeapBuffers.SIZE];

  /** A product with up to this many rows is quicker row by row, without packing its factors. */
  private static final int FEW = 4;

  /**
   * BLAS reads a transposed factor down its columns. From this width on, the CPU does not prefetch
   * them.
   */
  private static final int WIDE = 96;

  private final HeapBuffers buffers;
  private final FusedRows rowWise;
  private final Matrix ones;

  /** {@code ones} is a column of ones. */
  FusedOps(HeapBuffers buffers, Matrix ones) {
    this.buffers = buffers;
    this.rowWise = new FusedRows(buffers);
    this.ones = ones;
  }

  @Override
  public void zero(Matrix matrix) {
    for (HeapBuffers.Chunk chunk = new HeapBuffers.Chunk(matrix); chunk.advance(); ) {
      HeapBuffers.store(ZEROS, matrix, chunk);
    }
  }

  @Override
  public void copy(Matrix from, Matrix to) {
    for (HeapBuffers.Chunk chunk = new HeapBuffers.Chunk(from); chunk.advance(); ) {
      HeapBuffers.store(buffers.load(0, from, chunk), to, chunk);
    }
  }

  /** A loop that leaves its result in the first array. */
  @FunctionalInterface
  private interface Unary {
    void run(float[] a, int n);
  }

  /** The same with a second operand. */
  @FunctionalInterface
  private interface Binary {
    void run(float[] a, float[] b, int n);
  }

  private void map(Matrix a, Matrix out, Unary loop) {
    for (HeapBuffers.Chunk chunk = new HeapBuffers.Chunk(a); chunk.advance(); ) {
      float[] values = buffers.load(0, a, chunk);
      loop.run(values, chunk.length());
      HeapBuffers.store(values, out, chunk);
    }
  }

  private void combine(Matrix a, Matrix b, Matrix out, Binary loop) {
    for (HeapBuffers.Chunk chunk = new HeapBuffers.Chunk(a); chunk.advance(); ) {
      float[] values = buffers.load(0, a, chunk);
      loop.run(values, buffers.load(1, b, chunk), chunk.length());
      HeapBuffers.store(values, out, chunk);
    }
  }

  @Override
  public void sum(Matrix a, Matrix b, Matrix out) {
    combine(a, b, out, VectorLoops::add);
  }

  @Override
  public void subtract(Matrix a, Matrix b, Matrix out) {
    combine(a, b, out, VectorLoops::subtract);
  }

  @Override
  public void multiply(Matrix a, Matrix b, Matrix out) {
    combine(a, b, out, VectorLoops::multiply);
  }

  @Override
  public void multiplyAdd(Matrix a, Matrix b, Matrix c, Matrix out) {
    for (HeapBuffers.Chunk chunk = new HeapBuffers.Chunk(a); chunk.advance(); ) {
      float[] values = buffers.load(0, a, chunk);
      VectorLoops.scaleAndShift(
          values, buffers.load(1, b, chunk), buffers.load(2, c, chunk), chunk.length());
      HeapBuffers.store(values, out, chunk);
    }
  }

  @Override
  public void scale(Matrix x, double factor, double shift, Matrix y) {
    map(x, y, (values, n) -> VectorLoops.scale(values, (float) factor, (float) shift, n));
  }

  @Override
  public void inverseRoot(Matrix x, Matrix y) {
    map(x, y, VectorLoops::inverseRoot);
  }

  @Override
  public void softmax(Matrix x, Matrix y) {
    rowWise.softmax(x, y);
  }

  @Override
  public void softmaxBackward(Matrix y, Matrix gradient) {
    rowWise.softmaxBackward(y, gradient);
  }

  @Override
  public void standardize(Matrix x, Matrix z, Matrix precision) {
    rowWise.standardize(x, z, precision);
  }

  @Override
  public void standardizeBackward(Matrix z, Matrix precision, Matrix gradient) {
    rowWise.standardizeBackward(z, precision, gradient);
  }

  @Override
  public void product(Matrix a, Matrix b, Matrix out) {
    Blas.gemm(a, b, 0, out);
  }

  @Override
  public void addProduct(Matrix a, Matrix b, Matrix out) {
    if (a.transposed() && !b.transposed() && out.rows() <= FEW) {
      for (int row = 0; row < out.rows(); row++) {
        Blas.addWeightedRows(a.columns(row, 1), b, out.rows(row, 1));
      }
    } else {
      if (a.transposed() && a.columns() >= WIDE) {
        buffers.prefetch(a);
      }
      Blas.gemm(a, b, 1, out);
    }
  }

  @Override
  public void affine(Matrix x, Matrix weights, Matrix bias, Matrix out) {
    if (ThinProducts.multiply(x, weights, ThinProduct.Addend.BIAS, bias, out)) {
      return;
    }
    int columns = bias.columns();
    int rows = Math.min(out.rows(), Math.max(1, HeapBuffers.SIZE / columns));
    buffers.array(0, rows * columns);
    float[] biases = buffers.load(0, bias);
    VectorLoops.repeat(biases, columns, rows * columns);
    for (int row = 0; row < out.rows(); row += rows) {
      HeapBuffers.store(biases, out.rows(row, Math.min(rows, out.rows() - row)));
    }
    addProduct(x, weights, out);
  }

  @Override
  public void addRows(Matrix matrix, Matrix sums) {
    for (int row = 0; row < matrix.rows(); row += ones.rows()) {
      Blas.addWeightedRows(
          ones, matrix.rows(row, Math.min(ones.rows(), matrix.rows() - row)), sums);
    }
  }

  @Override
  public void gather(Matrix indices, Matrix table, Matrix out) {
    float[] named = buffers.load(2, indices);
    for (int row = 0; row < out.rows(); row++) {
      int entry = Objects.checkIndex((int) named[row], table.rows());
      HeapBuffers.storeRow(buffers.loadRow(0, table, entry), out, row);
    }
  }

  @Override
  public void scatterAdd(Matrix indices, Matrix rows, Matrix table) {
    float[] named = buffers.load(2, indices);
    for (int row = 0; row < rows.rows(); row++) {
      float[] sum = buffers.loadRow(0, table, (int) named[row]);
      VectorLoops.add(sum, buffers.loadRow(1, rows, row), table.columns());
      HeapBuffers.storeRow(sum, table, (int) named[row]);
    }
  }

  @Override
  public void sigmoid(Matrix x, Matrix y) {
    map(x, y, VectorLoops::sigmoid);
  }

  @Override
  public void sigmoidBackward(Matrix y, Matrix dy, Matrix dx) {
    combine(dy, y, dx, VectorLoops::sigmoidBackward);
  }

  @Override
  public void tanh(Matrix x, Matrix y) {
    map(x, y, VectorLoops::tanh);
  }

  @Override
  public void tanhBackward(Matrix y, Matrix dy, Matrix dx) {
    combine(dy, y, dx, VectorLoops::tanhBackward);
  }

  @Override
  public void relu(Matrix matrix) {
    map(matrix, matrix, VectorLoops::relu);
  }

  @Override
  public void reluBackward(Matrix output, Matrix gradient) {
    combine(gradient, output, gradient, VectorLoops::reluBackward);
  }

  @Override
  public void gate(Matrix pq, Matrix s, Matrix y) {
    Matrix p = pq.columns(0, y.columns());
    Matrix q = pq.columns(y.columns(), y.columns());
    for (HeapBuffers.Chunk chunk = new HeapBuffers.Chunk(y); chunk.advance(); ) {
      float[] gate = buffers.load(0, q, chunk);
      VectorLoops.sigmoid(gate, chunk.length());
      HeapBuffers.store(gate, s, chunk);
      VectorLoops.multiply(gate, buffers.load(1, p, chunk), chunk.length());
      HeapBuffers.store(gate, y, chunk);
    }
  }

  @Override
  public void gateBackward(Matrix dy, Matrix s, Matrix y, Matrix dpq) {
    Matrix dp = dpq.columns(0, y.columns());
    Matrix dq = dpq.columns(y.columns(), y.columns());
    for (HeapBuffers.Chunk chunk = new HeapBuffers.Chunk(y); chunk.advance(); ) {
      float[] gradient = buffers.load(0, dy, chunk);
      float[] ofP = buffers.load(1, s, chunk);
      VectorLoops.multiply(ofP, gradient, chunk.length());
      HeapBuffers.store(ofP, dp, chunk);
      float[] ofQ = buffers.load(2, y, chunk);
      VectorLoops.multiplyByDifference(ofQ, gradient, ofP, chunk.length());
      HeapBuffers.store(ofQ, dq, chunk);
    }
  }
}
