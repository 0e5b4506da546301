package roadcast.models.internal.neural.kernels;

/** One thread's matrix arithmetic: BLAS for products, and vectorised loops for the rest. */
final class FusedOps implements Ops {
  private static final float[] ZEROS = new float[Chunks.SIZE];

  private final Chunks chunks;
  private final Matrix ones;

  /** {@code ones} is a row of ones, at least as long as any tile. */
  FusedOps(Chunks chunks, Matrix ones) {
    this.chunks = chunks;
    this.ones = ones;
  }

  @Override
  public void zero(Matrix matrix) {
    Chunks.forEach(matrix, cut -> Chunks.store(ZEROS, cut.of(matrix)));
  }

  @Override
  public void copy(Matrix from, Matrix to) {
    Chunks.forEach(from, cut -> Chunks.store(chunks.load(0, cut.of(from)), cut.of(to)));
  }

  @Override
  public void add(Matrix from, Matrix to) {
    Chunks.forEach(
        from,
        cut -> {
          float[] sum = chunks.load(0, cut.of(to));
          Loops.add(sum, chunks.load(1, cut.of(from)), cut.length());
          Chunks.store(sum, cut.of(to));
        });
  }

  @Override
  public void multiply(Matrix a, Matrix b, Matrix out) {
    Chunks.forEach(
        a,
        cut -> {
          float[] product = chunks.load(0, cut.of(a));
          Loops.multiply(product, chunks.load(1, cut.of(b)), cut.length());
          Chunks.store(product, cut.of(out));
        });
  }

  @Override
  public void product(Matrix a, Matrix b, Matrix out) {
    Blas.gemm(a, b, 0, out);
  }

  @Override
  public void addProduct(Matrix a, Matrix b, Matrix out) {
    Blas.gemm(a, b, 1, out);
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
    for (int row = 0; row < matrix.rows(); row += ones.columns()) {
      Blas.addWeightedRows(
          ones, matrix.rows(row, Math.min(ones.columns(), matrix.rows() - row)), sums);
    }
  }

  @Override
  public void relu(Matrix matrix) {
    Chunks.forEach(
        matrix,
        cut -> {
          float[] values = chunks.load(0, cut.of(matrix));
          Loops.relu(values, cut.length());
          Chunks.store(values, cut.of(matrix));
        });
  }

  @Override
  public void reluBackward(Matrix output, Matrix gradient) {
    Chunks.forEach(
        output,
        cut -> {
          float[] kept = chunks.load(0, cut.of(gradient));
          Loops.keepWherePositive(kept, chunks.load(1, cut.of(output)), cut.length());
          Chunks.store(kept, cut.of(gradient));
        });
  }

  @Override
  public void gate(Matrix pq, Matrix s, Matrix y) {
    Matrix p = pq.columns(0, y.columns());
    Matrix q = pq.columns(y.columns(), y.columns());
    Chunks.forEach(
        y,
        cut -> {
          float[] gate = chunks.load(0, cut.of(q));
          Loops.sigmoid(gate, cut.length());
          Chunks.store(gate, cut.of(s));
          Loops.multiply(gate, chunks.load(1, cut.of(p)), cut.length());
          Chunks.store(gate, cut.of(y));
        });
  }

  @Override
  public void gateBackward(Matrix dy, Matrix s, Matrix y, Matrix dpq) {
    Matrix dp = dpq.columns(0, y.columns());
    Matrix dq = dpq.columns(y.columns(), y.columns());
    Chunks.forEach(
        y,
        cut -> {
          float[] gradient = chunks.load(0, cut.of(dy));
          float[] ofP = chunks.load(1, cut.of(s));
          Loops.multiply(ofP, gradient, cut.length());
          Chunks.store(ofP, cut.of(dp));
          float[] ofQ = chunks.load(2, cut.of(y));
          Loops.multiplyByDifference(ofQ, gradient, ofP, cut.length());
          Chunks.store(ofQ, cut.of(dq));
        });
  }
}
