package roadcast.models.internal.neural.kernels.nd4j;

import static roadcast.models.internal.neural.kernels.nd4j.Nd4jStorage.array;
import static roadcast.models.internal.neural.kernels.nd4j.Nd4jStorage.transposedArray;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.impl.scalar.RectifiedLinear;
import org.nd4j.linalg.api.ops.impl.scalar.RectifiedLinearDerivative;
import org.nd4j.linalg.api.ops.impl.transforms.custom.SoftMax;
import org.nd4j.linalg.api.ops.impl.transforms.floating.RSqrt;
import org.nd4j.linalg.api.ops.impl.transforms.pairwise.arithmetic.SubOp;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Sigmoid;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Tanh;
import org.nd4j.linalg.factory.Nd4j;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Normalization;
import roadcast.models.internal.neural.kernels.Ops;
import roadcast.models.internal.neural.kernels.Storage;
import roadcast.models.internal.neural.kernels.Workspace;

/** Matrix arithmetic as ND4J operations that write to existing arrays. */
final class PortableOps implements Ops, AutoCloseable {
  /** Numbers in a one-hot matrix, which would otherwise grow with the square of the nodes. */
  private static final int LARGEST_ONE_HOT = 1 << 23;

  private final Workspace workspace;
  private final FixedRow ones;
  private final FixedRow counting;

  PortableOps(Workspace workspace) {
    this.workspace = workspace;
    this.ones = new FixedRow(workspace, column -> 1);
    this.counting = new FixedRow(workspace, column -> column);
  }

  @Override
  public void zero(Matrix matrix) {
    array(matrix).assign(0);
  }

  @Override
  public void copy(Matrix from, Matrix to) {
    raised(to).assign(raised(from));
  }

  @Override
  public void multiply(Matrix a, Matrix b, Matrix out) {
    raised(a).muli(array(b), raised(out));
  }

  @Override
  public void sum(Matrix a, Matrix b, Matrix out) {
    raised(a).addi(array(b), raised(out));
  }

  @Override
  public void subtract(Matrix a, Matrix b, Matrix out) {
    raised(a).subi(array(b), raised(out));
  }

  @Override
  public void multiplyAdd(Matrix a, Matrix b, Matrix c, Matrix out) {
    withScratch(
        a.rows(),
        a.columns(),
        product -> {
          multiply(a, b, product);
          raised(product).addi(array(c), raised(out));
        });
  }

  @Override
  public void scale(Matrix x, double factor, double shift, Matrix y) {
    array(x).muli(factor, array(y)).addi(shift);
  }

  @Override
  public void inverseRoot(Matrix x, Matrix y) {
    Nd4j.exec(new RSqrt(array(x), array(y)));
  }

  @Override
  public void softmax(Matrix x, Matrix y) {
    Nd4j.exec(new SoftMax(array(x), array(y), 1));
  }

  @Override
  public void softmaxBackward(Matrix y, Matrix gradient) {
    withScratch(
        y.rows(),
        y.columns(),
        product -> {
          multiply(gradient, y, product);
          withRowMeans(
              product,
              means -> {
                array(means).muli(y.columns());
                subtract(gradient, means, gradient);
              });
        });
    multiply(gradient, y, gradient);
  }

  @Override
  public void standardize(Matrix x, Matrix z, Matrix precision) {
    withRowMeans(
        x,
        means -> {
          subtract(x, means, z);
          multiply(z, z, z);
          withRowMeans(z, variances -> scale(variances, 1, Normalization.EPSILON, precision));
          subtract(x, means, z);
        });
    inverseRoot(precision, precision);
    multiply(z, precision, z);
  }

  @Override
  public void standardizeBackward(Matrix z, Matrix precision, Matrix gradient) {
    withScratch(
        z.rows(),
        z.columns(),
        along -> {
          multiply(gradient, z, along);
          withRowMeans(along, means -> multiply(z, means, along));
          withRowMeans(gradient, means -> subtract(gradient, means, gradient));
          subtract(gradient, along, gradient);
        });
    multiply(gradient, precision, gradient);
  }

  /** The work gets a column, which ND4J repeats beside a wider matrix. */
  private void withRowMeans(Matrix matrix, Consumer<Matrix> work) {
    withScratch(
        matrix.rows(),
        1,
        means -> {
          product(matrix, ones.row(matrix.columns()).reshape(1), means);
          array(means).divi(matrix.columns());
          work.accept(means);
        });
  }

  private void withScratch(int rows, int columns, Consumer<Matrix> work) {
    Matrix scratch = workspace.take(rows, columns);
    work.accept(scratch);
    workspace.give(scratch.storage());
  }

  private static INDArray raised(Matrix matrix) {
    return raised(matrix.storage(), matrix.offset(), array(matrix));
  }

  /**
   * A view with one more axis, of size 1. Beside an operand of another rank it takes ND4J's
   * broadcasting loops, which on a CPU walk strided values far faster than those for equal shapes.
   */
  static INDArray raised(Storage storage, int offset, INDArray view) {
    long[] strides = prepend(view.size(0) * view.stride(0), view.stride());
    return Nd4jStorage.of(storage).view(offset, prepend(1, view.shape()), strides, 'c');
  }

  private static long[] prepend(long first, long[] rest) {
    return LongStream.concat(LongStream.of(first), Arrays.stream(rest)).toArray();
  }

  @Override
  public void product(Matrix a, Matrix b, Matrix out) {
    gemm(a, b, 0, out);
  }

  @Override
  public void addProduct(Matrix a, Matrix b, Matrix out) {
    gemm(a, b, 1, out);
  }

  /** Computes out' = b' a', since cuBLAS writes a column-major result without a copy. */
  private static void gemm(Matrix a, Matrix b, double beta, Matrix out) {
    Nd4j.gemm(flipped(b), flipped(a), transposedArray(out), false, false, 1, beta);
  }

  private static INDArray flipped(Matrix factor) {
    return factor.transposed() ? array(factor) : transposedArray(factor);
  }

  @Override
  public void affine(Matrix x, Matrix weights, Matrix bias, Matrix out) {
    product(x, weights, out);
    addToRows(bias, out);
  }

  @Override
  public void addToRows(Matrix row, Matrix matrix) {
    raised(matrix).addi(array(row));
  }

  @Override
  public void gather(Matrix indices, Matrix table, Matrix out) {
    withScratch(
        out.rows(),
        out.columns(),
        picked -> {
          withOneHot(indices, table.rows(), picked, (oneHot, some) -> product(oneHot, table, some));
          copy(picked, out);
        });
  }

  /** By a product, since CUDA's scatter is a race where an index repeats. */
  @Override
  public void scatterAdd(Matrix indices, Matrix rows, Matrix table) {
    withScratch(
        rows.rows(),
        rows.columns(),
        packed -> {
          copy(rows, packed);
          withOneHot(
              indices, table.rows(), packed, (oneHot, some) -> addProduct(oneHot.t(), some, table));
        });
  }

  /** Builds relu(1 - (index - column)^2) on the device, for as many of the rows as fit at once. */
  private void withOneHot(
      Matrix indices, int entries, Matrix rows, BiConsumer<Matrix, Matrix> work) {
    int most = Math.max(1, LARGEST_ONE_HOT / entries);
    for (int first = 0; first < rows.rows(); first += most) {
      int count = Math.min(most, rows.rows() - first);
      Matrix named = indices.rows(first, count);
      Matrix some = rows.rows(first, count);
      withScratch(
          count,
          entries,
          oneHot -> {
            Nd4j.exec(new SubOp(raised(named), array(counting.row(entries)), raised(oneHot)));
            multiply(oneHot, oneHot, oneHot);
            array(oneHot).rsubi(1);
            relu(oneHot);
            work.accept(oneHot, some);
          });
    }
  }

  @Override
  public void sigmoid(Matrix x, Matrix y) {
    Nd4j.exec(new Sigmoid(raised(x), raised(y)));
  }

  @Override
  public void sigmoidBackward(Matrix y, Matrix dy, Matrix dx) {
    withScratch(
        y.rows(),
        y.columns(),
        slope -> {
          multiply(y, y, slope);
          subtract(y, slope, slope);
          multiply(slope, dy, dx);
        });
  }

  @Override
  public void tanh(Matrix x, Matrix y) {
    Nd4j.exec(new Tanh(raised(x), raised(y)));
  }

  @Override
  public void tanhBackward(Matrix y, Matrix dy, Matrix dx) {
    withScratch(
        y.rows(),
        y.columns(),
        slope -> {
          multiply(y, y, slope);
          array(slope).rsubi(1);
          multiply(slope, dy, dx);
        });
  }

  @Override
  public void addRows(Matrix matrix, Matrix sums) {
    addProduct(ones.row(matrix.rows()), matrix, sums);
  }

  @Override
  public void relu(Matrix matrix) {
    Nd4j.exec(new RectifiedLinear(array(matrix)));
  }

  @Override
  public void reluBackward(Matrix output, Matrix gradient) {
    Nd4j.exec(new RectifiedLinearDerivative(array(output), array(gradient), array(gradient)));
  }

  @Override
  public void gate(Matrix pq, Matrix s, Matrix y) {
    int half = y.columns();
    sigmoid(pq.columns(half, half), s);
    multiply(pq.columns(0, half), s, y);
  }

  @Override
  public void gateBackward(Matrix dy, Matrix s, Matrix y, Matrix dpq) {
    int half = y.columns();
    Matrix dp = dpq.columns(0, half);
    Matrix dq = dpq.columns(half, half);
    multiply(dy, s, dp);
    subtract(dy, dp, dq);
    multiply(dq, y, dq);
  }

  @Override
  public void close() {
    ones.close();
    counting.close();
  }
}
