package roadcast.models.internal.neural.kernels;

/** One thread's matrix arithmetic: BLAS for products, and vectorised loops for the rest. */
final class FusedOps implements Ops {
  private static final float[] ZEROS = new float[Chunks.SIZE];

  /** A product with so few rows is quicker row by row, without packing its factors. */
  private static final int FEW = 4;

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

  @Override
  public void add(Matrix from, Matrix to) {
    for (Chunks.Cut cut = new Chunks.Cut(from); cut.advance(); ) {
      float[] sum = chunks.load(0, to, cut);
      Loops.add(sum, chunks.load(1, from, cut), cut.length());
      Chunks.store(sum, to, cut);
    }
  }

  @Override
  public void multiply(Matrix a, Matrix b, Matrix out) {
    for (Chunks.Cut cut = new Chunks.Cut(a); cut.advance(); ) {
      float[] product = chunks.load(0, a, cut);
      Loops.multiply(product, chunks.load(1, b, cut), cut.length());
      Chunks.store(product, out, cut);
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
  public void relu(Matrix matrix) {
    for (Chunks.Cut cut = new Chunks.Cut(matrix); cut.advance(); ) {
      float[] values = chunks.load(0, matrix, cut);
      Loops.relu(values, cut.length());
      Chunks.store(values, matrix, cut);
    }
  }

  @Override
  public void reluBackward(Matrix output, Matrix gradient) {
    for (Chunks.Cut cut = new Chunks.Cut(output); cut.advance(); ) {
      float[] kept = chunks.load(0, gradient, cut);
      Loops.keepWherePositive(kept, chunks.load(1, output, cut), cut.length());
      Chunks.store(kept, gradient, cut);
    }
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
