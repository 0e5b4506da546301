package roadcast.models.internal.neural.kernels;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.impl.scalar.RectifiedLinear;
import org.nd4j.linalg.api.ops.impl.scalar.RectifiedLinearDerivative;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Sigmoid;
import org.nd4j.linalg.factory.Nd4j;

/** Matrix arithmetic as ND4J operations that write to existing arrays. */
final class PortableOps implements Ops, AutoCloseable {
  private final Workspace workspace;
  private @Nullable Storage ones;

  PortableOps(Workspace workspace) {
    this.workspace = workspace;
  }

  @Override
  public void zero(Matrix matrix) {
    matrix.array().assign(0);
  }

  @Override
  public void copy(Matrix from, Matrix to) {
    raised(to).assign(raised(from));
  }

  @Override
  public void add(Matrix from, Matrix to) {
    raised(to).addi(from.array());
  }

  @Override
  public void multiply(Matrix a, Matrix b, Matrix out) {
    raised(a).muli(b.array(), raised(out));
  }

  private static INDArray raised(Matrix matrix) {
    return raised(matrix.storage(), matrix.offset(), matrix.array());
  }

  /**
   * A view with one more axis, of size 1. Beside an operand of another rank it takes ND4J's
   * broadcasting loops, which on a CPU walk strided values far faster than those for equal shapes.
   */
  static INDArray raised(Storage storage, int offset, INDArray view) {
    long[] strides = prepend(view.size(0) * view.stride(0), view.stride());
    return storage.view(offset, prepend(1, view.shape()), strides, 'c');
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
    Nd4j.gemm(flipped(b), flipped(a), out.transposedArray(), false, false, 1, beta);
  }

  private static INDArray flipped(Matrix factor) {
    return factor.transposed() ? factor.array() : factor.transposedArray();
  }

  @Override
  public void affine(Matrix x, Matrix weights, Matrix bias, Matrix out) {
    product(x, weights, out);
    raised(out).addi(bias.array());
  }

  @Override
  public void addRows(Matrix matrix, Matrix sums) {
    addProduct(ones(matrix.rows()), matrix, sums);
  }

  private Matrix ones(int count) {
    if (ones == null || ones.length() < count) {
      close();
      ones = workspace.allocate(count);
      ones.array().assign(1);
    }
    return ones.matrix(0, 1, count);
  }

  @Override
  public void relu(Matrix matrix) {
    Nd4j.exec(new RectifiedLinear(matrix.array()));
  }

  @Override
  public void reluBackward(Matrix output, Matrix gradient) {
    Nd4j.exec(new RectifiedLinearDerivative(output.array(), gradient.array(), gradient.array()));
  }

  @Override
  public void gate(Matrix pq, Matrix s, Matrix y) {
    int half = y.columns();
    Nd4j.exec(new Sigmoid(raised(pq.columns(half, half)), raised(s)));
    multiply(pq.columns(0, half), s, y);
  }

  @Override
  public void gateBackward(Matrix dy, Matrix s, Matrix y, Matrix dpq) {
    int half = y.columns();
    Matrix dp = dpq.columns(0, half);
    Matrix dq = dpq.columns(half, half);
    multiply(dy, s, dp);
    raised(dy).subi(dp.array(), raised(dq));
    multiply(dq, y, dq);
  }

  @Override
  public void close() {
    if (ones != null) {
      ones.close();
      ones = null;
    }
  }
}
