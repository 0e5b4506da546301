package roadcast.models.internal.neural.kernels.cpu;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemv;

import org.bytedeco.javacpp.FloatPointer;
import roadcast.models.internal.neural.kernels.Matrix;

/** OpenBLAS, called on the matrices' own memory: a call through ND4J costs a hundred times more. */
final class Blas {
  private Blas() {}

  /** Sets out = a b + beta out, where beta is 0 or 1. */
  static void gemm(Matrix a, Matrix b, float beta, Matrix out) {
    if (ThinProducts.multiply(
        a, b, beta == 0 ? ThinProduct.Addend.NOTHING : ThinProduct.Addend.OUT, out, out)) {
      return;
    }
    int inner = a.transposed() ? a.rows() : a.columns();
    cblas_sgemm(
        CblasRowMajor,
        a.transposed() ? CblasTrans : CblasNoTrans,
        b.transposed() ? CblasTrans : CblasNoTrans,
        out.rows(),
        out.columns(),
        inner,
        1,
        new Start(a),
        a.stride(),
        new Start(b),
        b.stride(),
        beta,
        new Start(out),
        out.stride());
  }

  /** Adds weights' a to out, where the weights are one column and out is one row. */
  static void addWeightedRows(Matrix weights, Matrix a, Matrix out) {
    cblas_sgemv(
        CblasRowMajor,
        CblasTrans,
        a.rows(),
        a.columns(),
        1,
        new Start(a),
        a.stride(),
        new Start(weights),
        weights.stride(),
        1,
        new Start(out),
        1);
  }

  static long address(Matrix matrix) {
    return matrix.storage().address() + (long) Float.BYTES * matrix.offset();
  }

  /** Points at a matrix's first value, and owns nothing. */
  private static final class Start extends FloatPointer {
    Start(Matrix matrix) {
      address = Blas.address(matrix);
    }
  }
}
