package roadcast.models.internal.neural.kernels.cpu;

import java.nio.ByteOrder;
import java.nio.ByteBuffer;
import roadcast.models.internal.linalg.BlasLibrary;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Workspace;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import roadcast.models.internal.neural.kernels.cpu.ThinProduct.Addend;

/**
 * Runs the products whose right factor stays in the second-level cache, each by its {@link
 * ThinProduct}'s code. It serves the CPUs with AVX2 and without AVX-512, on which OpenBLAS has no
 * kernels for small matrices. Which way a product takes depends on its sizes alone.
 */
public final class ThinProducts {
  /** OpenBLAS's names of those CPUs. */
  private static final Set<String> CORES = Set.of("haswell", "zen");

  /** Fewer multiplications do not repay a call through JNA. */
  private static final long FEWEST = 16_000;

  /** Floats of the right factor: half of a small second-level cache. */
  private static final int LARGEST = 64 * 1024;

  /** Rows that lie further apart crowd into few sets of a cache. */
  private static final int FARTHEST = 2048;

  /** With fewer rows in the result, transposing the right factor costs more than packing it. */
  private static final int FEWEST_ROWS = 32;

  private static final int PAGE = 1 << 18;
  private static final int READ_WRITE_EXECUTE = 7;
  private static final int PRIVATE_ANONYMOUS = 0x22;

  private static final @Nullable ThinProducts INSTANCE = open();

  private final Function transpose;
  private final Map<ThinProduct, Function> compiled = new ConcurrentHashMap<>();

  @SuppressWarnings("ThreadLocalUsage") // There is one instance.
  private final ThreadLocal<Scratch> scratches = ThreadLocal.withInitial(Scratch::new);

  /** One thread's native memory: a product's arguments and masks, and room for a transposed factor. */
  private static final class Scratch {
    private static final int LINE_BYTES = Workspace.LINE * Float.BYTES;

    final ByteBuffer bytes = ByteBuffer.allocateDirect(LARGEST * Float.BYTES + 3 * LINE_BYTES).alignedSlice(LINE_BYTES).order(ByteOrder.nativeOrder());
    final long address = Pointer.nativeValue(Native.getDirectBufferPointer(bytes));
    final long transposed = address + 2L * LINE_BYTES;

    Scratch() {
      for (int lane = 0; lane < ThinProduct.LANES; lane++) {
        bytes.putInt(ThinProduct.ARGUMENTS * Long.BYTES + lane * Integer.BYTES, -1);
      }
    }
  }

  /** The unused end of the last page of code, which lasts as long as the process. */
  private long next;

  private long end;

  private ThinProducts(Function transpose) {
    this.transpose = transpose;
  }

  private static @Nullable ThinProducts open() {
    try {
      if (!Platform.isLinux() || !Platform.is64Bit()) {
        return null;
      }
      return BlasLibrary.open()
          .filter(blas -> CORES.contains(blas.getFunction("openblas_get_corename").invokeString(new Object[0], false).toLowerCase(Locale.ROOT)))
          .map(blas -> new ThinProducts(blas.getFunction("cblas_somatcopy")))
          .orElse(null);
    } catch (LinkageError withoutJna) {
      return null;
    }
  }

  /** Whether this process has them; {@code doctor} says so. */
  public static boolean available() {
    return INSTANCE != null;
  }

  /**
   * Sets out = a b + addend, and returns true; or else leaves the product to OpenBLAS.
   *
   * @param bias [1][columns]; it is read only as an addend
   */
  static boolean multiply(Matrix a, Matrix b, Addend addend, Matrix bias, Matrix out) {
    int depth = a.transposed() ? a.rows() : a.columns();
    long right = (long) depth * out.columns();
    if (right > LARGEST
        || right * out.rows() < FEWEST
        || out.columns() < ThinProduct.LANES
        || Math.max(a.stride(), Math.max(b.stride(), out.stride())) > FARTHEST
        || (b.transposed() && out.rows() < FEWEST_ROWS)
        || INSTANCE == null) {
      return false;
    }
    int strips = out.rows() / ThinProduct.STRIP;
    ThinProduct product =
        new ThinProduct(
            strips > 0,
            out.rows() % ThinProduct.STRIP,
            out.columns(),
            depth,
            a.transposed() ? 1 : a.stride(),
            a.transposed() ? a.stride() : 1,
            b.transposed() ? out.columns() : b.stride(),
            out.stride(),
            addend);
    Scratch scratch = INSTANCE.scratches.get();
    if (b.transposed()) {
      INSTANCE.transpose.invokeVoid(new Object[] {CblasRowMajor, CblasTrans, b.rows(), b.columns(), 1f, Blas.address(b), b.stride(), scratch.transposed, b.rows()});
    }
    scratch.bytes.clear()
        .putLong(Blas.address(a))
        .putLong(b.transposed() ? scratch.transposed : Blas.address(b))
        .putLong(Blas.address(out))
        .putLong(Blas.address(bias))
        .putLong(strips);
    INSTANCE.compiled.computeIfAbsent(product, INSTANCE::compile).invokeVoid(new Object[] {scratch.address});
    return true;
  }

  private synchronized Function compile(ThinProduct product) {
    byte[] code = product.code();
    if (next + code.length > end) {
      long page = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME).getFunction("mmap")
              .invokeLong(new Object[] {0L, (long) PAGE, READ_WRITE_EXECUTE, PRIVATE_ANONYMOUS, -1, 0L});
      if (page == -1) {
        throw new OutOfMemoryError("There is no memory for the code of a product");
      }
      next = page;
      end = page + PAGE;
    }
    Pointer start = new Pointer(next);
    start.write(0, code, 0, code.length);
    next += code.length + Math.floorMod(-code.length, Scratch.LINE_BYTES);
    return Function.getFunction(start);
  }
}
