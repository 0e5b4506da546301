package roadcast.models.internal.neural.kernels.cuda;

import java.util.Arrays;
import java.util.List;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.MatrixStack;
import roadcast.models.internal.neural.kernels.Normalization;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Workspace;
import roadcast.models.internal.neural.kernels.cuda.driver.Card;
import roadcast.models.internal.neural.kernels.cuda.driver.CommandQueue;

/** Matrix arithmetic on a card: a launch for each operation, of cuBLAS or of a kernel. */
final class CudaOps implements Ops {
  /** The most rows that one block sums. */
  private static final int BAND = 512;

  /** With fewer rows or columns in each result, most of a tile would be empty. */
  private static final int LEAST_SIDE = 16;

  /** cuBLAS splits a longer sum among blocks, where the results are too few to fill the card. */
  private static final int DEEPEST = 1024;

  private final CommandQueue queue;
  private final Workspace workspace;
  private final boolean tensorCores;
  private final TiledProducts tiled;
  private final Products products;

  CudaOps(CommandQueue queue, Workspace workspace) {
    this.queue = queue;
    this.workspace = workspace;
    this.tensorCores = queue.card().hasTensorCores();
    this.tiled = new TiledProducts(queue);
    this.products = new Products(tiled, workspace, this);
  }

  Products products() {
    return products;
  }

  /** Launches a kernel that {@code MAP} defines. Contiguous matrices go as one long row. */
  private void map(String kernel, Matrix out, Matrix... operands) {
    if (out.length() == 0) {
      return;
    }
    Matrix[] all = {out, out, out, out};
    System.arraycopy(operands, 0, all, 0, operands.length);
    if (Arrays.stream(all).allMatch(matrix -> matrix.stride() == matrix.columns())) {
      Arrays.setAll(all, i -> all[i].reshape(out.length()));
    }
    elementwise(kernel, all[3], all);
  }

  private void elementwise(String kernel, Matrix extent, Matrix... arguments) {
    new Launch(queue, kernel).ints(extent.rows()).matrices(arguments).overQuads(extent);
  }

  @Override
  public void zero(Matrix matrix) {
    map("mapZero", matrix);
  }

  @Override
  public void copy(Matrix from, Matrix to) {
    map("mapCopy", to, from);
  }

  @Override
  public void sum(Matrix a, Matrix b, Matrix out) {
    map("mapSum", out, a, b);
  }

  @Override
  public void subtract(Matrix a, Matrix b, Matrix out) {
    map("mapSubtract", out, a, b);
  }

  @Override
  public void multiplyAdd(Matrix a, Matrix b, Matrix c, Matrix out) {
    map("mapMultiplyAdd", out, a, b, c);
  }

  @Override
  public void centreAndScale(Matrix a, Matrix b, Matrix c, Matrix d, Matrix out) {
    elementwise("centreAndScale", out, a, b, c, d, out);
  }

  @Override
  public void multiply(Matrix a, Matrix b, Matrix out) {
    map("mapMultiply", out, a, b);
  }

  @Override
  public void scale(Matrix x, double factor, double shift, Matrix y) {
    new Launch(queue, "scaleAndShift")
        .ints(y.rows())
        .floats(factor, shift)
        .matrices(x, y)
        .overQuads(y);
  }

  @Override
  public void inverseRoot(Matrix x, Matrix y) {
    map("mapInverseRoot", y, x);
  }

  @Override
  public void softmax(Matrix x, Matrix y) {
    new Launch(queue, "softmax").ints(y.rows()).matrices(x, y).overRows(y);
  }

  @Override
  public void softmaxBackward(Matrix y, Matrix gradient) {
    new Launch(queue, "softmaxBackward").ints(y.rows()).matrices(y, gradient).overRows(y);
  }

  @Override
  public void standardize(Matrix x, Matrix z, Matrix precision) {
    new Launch(queue, "standardize")
        .ints(z.rows())
        .floats(Normalization.EPSILON)
        .matrices(x, z, precision)
        .overRows(z);
  }

  @Override
  public void standardizeBackward(Matrix z, Matrix precision, Matrix gradient) {
    new Launch(queue, "standardizeBackward")
        .ints(z.rows())
        .matrices(z, precision, gradient)
        .overRows(z);
  }

  @Override
  public void product(Matrix a, Matrix b, Matrix out) {
    multiply(a, b, false, out);
  }

  @Override
  public void addProduct(Matrix a, Matrix b, Matrix out) {
    multiply(a, b, true, out);
  }

  /** Sets out = a b, or adds that to it. */
  void multiply(Matrix a, Matrix b, boolean adding, Matrix out) {
    multiply(
        MatrixStack.repeating(a, 1),
        MatrixStack.repeating(b, 1),
        adding,
        MatrixStack.repeating(out, 1));
  }

  /**
   * The same for each matrix of out. cuBLAS takes the longer of the stacks' two axes in one call.
   */
  void multiply(MatrixStack a, MatrixStack b, boolean adding, MatrixStack out) {
    if (suitsTiles(a, b, out)) {
      tiled.multiply(a, b, adding, out);
      return;
    }
    boolean inner = out.inner() >= out.outer();
    int count = inner ? out.inner() : out.outer();
    Card.Sizes sizes = new Card.Sizes(out.first().rows(), out.first().columns(), a.depth(), count);
    for (int call = 0; call < out.count() / count; call++) {
      int first = inner ? call * count : call;
      Card.Operand left = operand(a, first, inner);
      Card.Operand right = operand(b, first, inner);
      Card.Operand result = operand(out, first, inner);
      queue.submit(() -> queue.card().multiply(sizes, left, right, adding ? 1 : 0, result));
    }
  }

  /** cuBLAS is the quicker without tensor cores, and where few results have long sums. */
  private boolean suitsTiles(MatrixStack a, MatrixStack b, MatrixStack out) {
    Matrix each = out.first();
    return tensorCores
        && !(a.first().transposed() && b.first().transposed())
        && Math.min(each.rows(), each.columns()) >= LEAST_SIDE
        && (a.depth() <= DEEPEST || (long) each.length() * out.count() >= 128L * a.depth());
  }

  private static Card.Operand operand(MatrixStack stack, int first, boolean inner) {
    Matrix matrix = stack.at(first);
    return new Card.Operand(
        DeviceMemory.addressOf(matrix),
        matrix.stride(),
        matrix.transposed(),
        inner ? stack.innerStep() : stack.outerStep());
  }

  @Override
  public void affine(Matrix x, Matrix weights, Matrix bias, Matrix out) {
    products.affine(List.of(x), weights, bias, out);
  }

  @Override
  public void addRows(Matrix matrix, Matrix sums) {
    addRows(matrix, List.of(sums));
  }

  /** The same, for sums that lie in a few separate pieces. */
  void addRows(Matrix matrix, List<Matrix> sums) {
    if (matrix.rows() <= BAND) {
      sumRows(matrix, true, sums);
      return;
    }
    Matrix parts = workspace.take(Launch.ceilDiv(matrix.rows(), BAND), matrix.columns());
    sumRows(matrix, false, List.of(parts));
    addRows(parts, sums);
    workspace.give(parts.storage());
  }

  private void sumRows(Matrix matrix, boolean adding, List<Matrix> out) {
    new Launch(queue, "sumRows")
        .ints(matrix.rows(), BAND)
        .matrices(matrix)
        .ints(adding ? (1 << Launch.MOST_JOINED) - 1 : 0)
        .joined(out)
        .overBlocks(
            Launch.ceilDiv(matrix.rows(), BAND) * Launch.spans(matrix.columns()), Launch.LANE_SUM);
  }

  @Override
  public void gather(Matrix indices, Matrix table, Matrix out) {
    new Launch(queue, "gather")
        .ints(out.rows())
        .matrices(indices)
        .ints(table.rows())
        .matrices(table, out)
        .overQuads(out);
  }

  @Override
  public void scatterAdd(Matrix indices, Matrix rows, Matrix table) {
    new Launch(queue, "scatterAdd")
        .ints(rows.rows())
        .matrices(indices, rows, table)
        .overBlocks(table.rows() * Launch.spans(table.columns()), Launch.LANE_SUM);
  }

  @Override
  public void sigmoid(Matrix x, Matrix y) {
    map("mapSigmoid", y, x);
  }

  @Override
  public void sigmoidBackward(Matrix y, Matrix dy, Matrix dx) {
    map("mapSigmoidBackward", dx, y, dy);
  }

  @Override
  public void tanh(Matrix x, Matrix y) {
    map("mapTanh", y, x);
  }

  @Override
  public void tanhBackward(Matrix y, Matrix dy, Matrix dx) {
    map("mapTanhBackward", dx, y, dy);
  }

  @Override
  public void relu(Matrix matrix) {
    map("mapRelu", matrix, matrix);
  }

  @Override
  public void reluBackward(Matrix output, Matrix gradient) {
    map("mapReluBackward", gradient, output, gradient);
  }

  @Override
  public void gate(Matrix pq, Matrix s, Matrix y) {
    elementwise("gate", y, pq, s, y);
  }

  @Override
  public void gateBackward(Matrix dy, Matrix s, Matrix y, Matrix dpq) {
    elementwise("gateBackward", y, dy, s, y, dpq);
  }

  @Override
  public void tanhGate(Matrix pq, Matrix f, Matrix s, Matrix y) {
    elementwise("tanhGate", y, pq, f, s, y);
  }

  @Override
  public void tanhGateBackward(Matrix dy, Matrix f, Matrix s, Matrix dpq) {
    elementwise("tanhGateBackward", dy, dy, f, s, dpq);
  }

  @Override
  public void gruGates(Matrix z, Matrix h, Matrix r, Matrix u, Matrix reset) {
    elementwise("gruGates", h, z, h, r, u, reset);
  }

  @Override
  public void gruState(Matrix c, Matrix h, Matrix u, Matrix next) {
    elementwise("gruState", h, c, h, u, next);
  }

  @Override
  public void gruStateBackward(Matrix dNext, Matrix u, Matrix c, Matrix dc) {
    map("mapGruStateBackward", dc, dNext, u, c);
  }

  @Override
  public void gruGatesBackward(GruStep step, Matrix dReset, Matrix dNext, Matrix dz, Matrix dh) {
    elementwise(
        "gruGatesBackward", dh, step.h(), step.r(), step.u(), step.c(), dReset, dNext, dz, dh);
  }
}
