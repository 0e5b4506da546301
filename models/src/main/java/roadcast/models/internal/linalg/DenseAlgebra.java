package roadcast.models.internal.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrs_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;

import java.nio.FloatBuffer;
import java.util.concurrent.CancellationException;

/**
 * OpenBLAS on Java arrays, each of which holds vectors of one length, end to end. It runs
 * single-threaded under the caller's threads, so that their number changes no result.
 */
public final class DenseAlgebra {
  private static final byte LOWER = 'L';

  private DenseAlgebra() {}

  /** The dot products a b' of a [m][length] and b [n][length], as [m][n]. */
  public static float[] dots(float[] a, float[] b, int length) {
    begin();
    int m = a.length / length;
    int n = b.length / length;
    float[] out = new float[m * n];
    cblas_sgemm(
        CblasRowMajor, CblasNoTrans, CblasTrans, m, n, length, 1, a, length, b, length, 0, out, n);
    return out;
  }

  /** The same on direct buffers, of which the first {@code m} and {@code n} vectors are read. */
  public static void dots(FloatBuffer a, int m, FloatBuffer b, int n, int length, FloatBuffer out) {
    begin();
    cblas_sgemm(
        CblasRowMajor, CblasNoTrans, CblasTrans, m, n, length, 1, a, length, b, length, 0, out, n);
  }

  /** The same in double precision. */
  public static double[] dots(double[] a, double[] b, int length) {
    begin();
    int m = a.length / length;
    int n = b.length / length;
    double[] out = new double[m * n];
    cblas_dgemm(
        CblasRowMajor, CblasNoTrans, CblasTrans, m, n, length, 1, a, length, b, length, 0, out, n);
    return out;
  }

  /**
   * Replaces a positive definite matrix, of which only [i][j] with j >= i is read, by its Cholesky
   * factor.
   *
   * @return the logarithm of the matrix's determinant
   */
  public static double factorise(double[] matrix, int size) {
    begin();
    require(LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, LOWER, size, matrix, size));
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += 2 * Math.log(matrix[i * size + i]);
    }
    return sum;
  }

  /** Multiplies vectors, in place, by the inverse of the matrix that has this factor. */
  public static void solve(double[] factor, int size, double[] vectors) {
    begin();
    int count = vectors.length / size;
    require(LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, LOWER, size, count, factor, size, vectors, size));
  }

  /** Multiplies vectors, in place, by the inverse of the factor itself. */
  public static void whiten(double[] factor, int size, double[] vectors) {
    begin();
    int count = vectors.length / size;
    cblas_dtrsm(
        CblasColMajor,
        CblasLeft,
        CblasLower,
        CblasNoTrans,
        CblasNonUnit,
        size,
        count,
        1,
        factor,
        size,
        vectors,
        size);
  }

  /** The inverse of the matrix that has this factor. */
  public static double[] inverse(double[] factor, int size) {
    begin();
    double[] inverse = factor.clone();
    require(LAPACKE_dpotri_work(LAPACK_COL_MAJOR, LOWER, size, inverse, size));
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        inverse[i * size + j] = inverse[j * size + i];
      }
    }
    return inverse;
  }

  /**
   * Replaces a symmetric matrix by its orthonormal eigenvectors, end to end.
   *
   * @return their eigenvalues, in ascending order
   */
  static double[] diagonalise(double[] matrix, int size) {
    begin();
    double[] values = new double[size];
    require(LAPACKE_dsyevd(LAPACK_COL_MAJOR, (byte) 'V', LOWER, size, matrix, size, values));
    return values;
  }

  private static void require(int status) {
    if (status != 0) {
      throw new IllegalStateException("LAPACK ended with status " + status);
    }
  }

  private static void begin() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
    BlasThreads.use(1);
  }
}
