package roadcast.models.internal.neural.kernels;

import java.util.Objects;

/** One thread's matrix arithmetic: BLAS for products, and vectorised loops for the rest. */
final class FusedOps implements Ops {
  private static final float[] ZEROS = new float[Chunks.SIZE];

  /** A product with so few rows is quicker row by row, without packing its factors. */
  private static final int FEW = 4;

  /** BLAS reads a transposed factor down its columns. With so many, the CPU does not read ahead. */
  private static final int WIDE = 96;

  private final Chunks chunks;
  private final Matrix ones;

  /** {@code ones} is a column of ones. */
  FusedOps(Chunks chunks, Matrix ones) {
    this.chunks = chunks;
    this.ones = ones;
  }

  @Override
  public void zero(Matrix matrix) {
    for (Chunks.Cut cut = new Chunks.Cut(matrix); cut.advance(); ) {
      Chunks.store(ZEROS, matrix, cut);
    }
  }

  @Override
  public void copy(Matrix from, Matrix to) {
    for (Chunks.Cut cut = new Chunks.Cut(from); cut.advance(); ) {
      Chunks.store(chunks.load(0, from, cut), to, cut);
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
    for (Chunks.Cut cut = new Chunks.Cut(a); cut.advance(); ) {
      float[] values = chunks.load(0, a, cut);
      loop.run(values, cut.length());
      Chunks.store(values, out, cut);
    }
  }

  private void combine(Matrix a, Matrix b, Matrix out, Binary loop) {
    for (Chunks.Cut cut = new Chunks.Cut(a); cut.advance(); ) {
      float[] values = chunks.load(0, a, cut);
      loop.run(values, chunks.load(1, b, cut), cut.length());
      Chunks.store(values, out, cut);
    }
  }

  @Override
  public void add(Matrix from, Matrix to) {
    combine(to, from, to, Loops::add);
  }

  @Override
  public void sum(Matrix a, Matrix b, Matrix out) {
    combine(a, b, out, Loops::add);
  }

  @Override
  public void subtract(Matrix a, Matrix b, Matrix out) {
    combine(a, b, out, Loops::subtract);
  }

  @Override
  public void multiply(Matrix a, Matrix b, Matrix out) {
    combine(a, b, out, Loops::multiply);
  }

  @Override
  public void multiplyAdd(Matrix a, Matrix b, Matrix c, Matrix out) {
    for (Chunks.Cut cut = new Chunks.Cut(a); cut.advance(); ) {
      float[] values = chunks.load(0, a, cut);
      Loops.scaleAndShift(values, chunks.load(1, b, cut), chunks.load(2, c, cut), cut.length());
      Chunks.store(values, out, cut);
    }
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
        chunks.prefetch(a);
      }
      Blas.gemm(a, b, 1, out);
    }
  }

  @Override
  public void affine(Matrix x, Matrix weights, Matrix bias, Matrix out) {
    int columns = bias.columns();
    int rows = Math.min(out.rows(), Math.max(1, Chunks.SIZE / columns));
    chunks.array(0, rows * columns);
    float[] biases = chunks.load(0, bias);
    Loops.repeat(biases, columns, rows * columns);
    for (int row = 0; row < out.rows(); row += rows) {
      Chunks.store(biases, out.rows(row, Math.min(rows, out.rows() - row)));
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
  public void addToRows(Matrix row, Matrix matrix) {
    float[] added = chunks.load(1, row);
    for (int at = 0; at < matrix.rows(); at++) {
      float[] sum = chunks.loadRow(0, matrix, at);
      Loops.add(sum, added, matrix.columns());
      Chunks.storeRow(sum, matrix, at);
    }
  }

  @Override
  public void gather(Matrix indices, Matrix table, Matrix out) {
    float[] named = chunks.load(2, indices);
    for (int row = 0; row < out.rows(); row++) {
      int entry = Objects.checkIndex((int) named[row], table.rows());
      Chunks.storeRow(chunks.loadRow(0, table, entry), out, row);
    }
  }

  @Override
  public void scatterAdd(Matrix indices, Matrix rows, Matrix table) {
    float[] named = chunks.load(2, indices);
    for (int row = 0; row < rows.rows(); row++) {
      float[] sum = chunks.loadRow(0, table, (int) named[row]);
      Loops.add(sum, chunks.loadRow(1, rows, row), table.columns());
      Chunks.storeRow(sum, table, (int) named[row]);
    }
  }

  @Override
  public void sigmoid(Matrix x, Matrix y) {
    map(x, y, Loops::sigmoid);
  }

  @Override
  public void sigmoidBackward(Matrix y, Matrix dy, Matrix dx) {
    combine(dy, y, dx, Loops::throughSigmoid);
  }

  @Override
  public void tanh(Matrix x, Matrix y) {
    map(x, y, Loops::tanh);
  }

  @Override
  public void tanhBackward(Matrix y, Matrix dy, Matrix dx) {
    combine(dy, y, dx, Loops::throughTanh);
  }

  @Override
  public void relu(Matrix matrix) {
    map(matrix, matrix, Loops::relu);
  }

  @Override
  public void reluBackward(Matrix output, Matrix gradient) {
    combine(gradient, output, gradient, Loops::keepWherePositive);
  }

  @Override
  public void gate(Matrix pq, Matrix s, Matrix y) {
    Matrix p = pq.columns(0, y.columns());
    Matrix q = pq.columns(y.columns(), y.columns());
    for (Chunks.Cut cut = new Chunks.Cut(y); cut.advance(); ) {
      float[] gate = chunks.load(0, q, cut);
      Loops.sigmoid(gate, cut.length());
      Chunks.store(gate, s, cut);
      Loops.multiply(gate, chunks.load(1, p, cut), cut.length());
      Chunks.store(gate, y, cut);
    }
  }

  @Override
  public void gateBackward(Matrix dy, Matrix s, Matrix y, Matrix dpq) {
    Matrix dp = dpq.columns(0, y.columns());
    Matrix dq = dpq.columns(y.columns(), y.columns());
    for (Chunks.Cut cut = new Chunks.Cut(y); cut.advance(); ) {
      float[] gradient = chunks.load(0, dy, cut);
      float[] ofP = chunks.load(1, s, cut);
      Loops.multiply(ofP, gradient, cut.length());
      Chunks.store(ofP, dp, cut);
      float[] ofQ = chunks.load(2, y, cut);
      Loops.multiplyByDifference(ofQ, gradient, ofP, cut.length());
      Chunks.store(ofQ, dq, cut);
    }
  }
}
