package roadcast.models.internal.neural.kernels;

import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.impl.scalar.RectifiedLinear;
import org.nd4j.linalg.api.ops.impl.scalar.RectifiedLinearDerivative;
import org.nd4j.linalg.api.ops.impl.transforms.strict.Sigmoid;
import org.nd4j.linalg.factory.Nd4j;

/** Matrix arithmetic as ND4J operations that write to existing arrays. */
final class PortableOps implements Ops {
  private final Workspace workspace;

  PortableOps(Workspace workspace) {
    this.workspace = workspace;
  }

  @Override
  public void zero(Matrix matrix) {
    matrix.array().assign(0);
  }

  @Override
  public void copy(Matrix from, Matrix to) {
    to.array().assign(from.array());
  }

  @Override
  public void add(Matrix from, Matrix to) {
    to.array().addi(from.array());
  }

  @Override
  public void multiply(Matrix a, Matrix b, Matrix out) {
    a.array().muli(b.array(), out.array());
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
    out.array().addiRowVector(bias.array());
  }

  @Override
  public void addRows(Matrix matrix, Matrix sums) {
    Matrix total = workspace.take(1, matrix.columns());
    matrix.array().sum(total.array(), true, 0);
    add(total, sums);
    workspace.give(total.storage());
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
    Nd4j.exec(new Sigmoid(pq.columns(half, half).array(), s.array()));
    multiply(pq.columns(0, half), s, y);
  }

  @Override
  public void gateBackward(Matrix dy, Matrix s, Matrix y, Matrix dpq) {
    int half = y.columns();
    Matrix dp = dpq.columns(0, half);
    Matrix dq = dpq.columns(half, half);
    multiply(dy, s, dp);
    dy.array().subi(dp.array(), dq.array());
    multiply(dq, y, dq);
  }
}
