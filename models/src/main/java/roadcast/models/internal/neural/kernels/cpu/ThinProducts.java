package roadcast.models.internal.neural.kernels.cpu;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;

import com.sun.jna.Function;
import roadcast.models.internal.linalg.BlasLibrary;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.cpu.ThinProduct.Addend;

/**
 * Gives the products whose right factor stays in the second-level cache to a {@link ThinProduct}.
 * Which way a product takes depends on its sizes alone.
 */
final class ThinProducts {
  /** Fewer multiplications do not repay a call through JNA. */
  private static final long FEWEST = 2000;

  /** Floats of the right factor: half of a small second-level cache. */
  private static final int LARGEST = 64 * 1024;

  /** Rows that lie a multiple of this many floats apart crowd into few sets of a cache. */
  private static final int CROWDED = 2048;

  /** It keeps the code's displacements within 32 bits. */
  private static final int FARTHEST = 1 << 20;

  /** With fewer rows in the result, transposing the right factor costs more than packing it. */
  private static final int FEWEST_ROWS = 32;

  /** One thread's means to transpose a factor. */
  private record Transposer(Function copy, MachineCode.Block room) {
    Transposer() {
      this(
          BlasLibrary.open().orElseThrow().getFunction("cblas_somatcopy"),
          MachineCode.Block.of(LARGEST * Float.BYTES));
    }

    /** The address of the contiguous result. */
    long transpose(Matrix b) {
      copy.invokeVoid(
          new Object[] {
            CblasRowMajor,
            CblasTrans,
            b.rows(),
            b.columns(),
            1f,
            Blas.address(b),
            b.stride(),
            room.address(),
            b.rows()
          });
      return room.address();
    }
  }

  private static final ThreadLocal<Transposer> TRANSPOSERS =
      ThreadLocal.withInitial(Transposer::new);

  private ThinProducts() {}

  /**
   * Sets out = a b + addend, and returns true; or else leaves the product to OpenBLAS.
   *
   * @param bias [1][columns]; it is read only as an addend
   */
  static boolean multiply(Matrix a, Matrix b, Addend addend, Matrix bias, Matrix out) {
    return MachineCode.available()
        && multiply(MachineCode.widest().orElseThrow(), a, b, addend, bias, out);
  }

  /** The same in a given set of instructions. */
  static boolean multiply(
      MachineCode code, Matrix a, Matrix b, Addend addend, Matrix bias, Matrix out) {
    int depth = a.transposed() ? a.rows() : a.columns();
    long right = (long) depth * out.columns();
    if (right > LARGEST
        || right * out.rows() < FEWEST
        || out.columns() < MachineCode.AVX2.lanes()
        || Math.max(a.stride(), Math.max(b.stride(), out.stride())) > FARTHEST
        || (b.transposed() ? out.rows() < FEWEST_ROWS : b.stride() % CROWDED == 0)) {
      return false;
    }
    int strips = out.rows() / ThinProduct.STRIP;
    code.run(
        new ThinProduct(
            strips > 0,
            out.rows() % ThinProduct.STRIP,
            out.columns(),
            depth,
            a.transposed() ? 1 : a.stride(),
            a.transposed() ? a.stride() : 1,
            b.transposed() ? out.columns() : b.stride(),
            out.stride(),
            addend),
        Blas.address(a),
        b.transposed() ? TRANSPOSERS.get().transpose(b) : Blas.address(b),
        Blas.address(out),
        Blas.address(bias),
        strips);
    return true;
  }
}
