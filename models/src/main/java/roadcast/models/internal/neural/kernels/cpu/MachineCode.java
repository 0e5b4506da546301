package roadcast.models.internal.neural.kernels.cpu;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import roadcast.models.internal.linalg.BlasLibrary;
import roadcast.models.internal.neural.kernels.Workspace;

/**
 * Loads and runs the AVX2 code that products write for their own sizes. It serves Linux on the CPUs
 * with AVX2 and without AVX-512, on which OpenBLAS has no kernels for small matrices.
 */
public final class MachineCode {
  /** How many numbers or addresses a routine is given. */
  static final int ARGUMENTS = 5;

  /**
   * A record of sizes, which writes a function of one address, since JNA takes long over each
   * argument. There lie its arguments, and then eight integers -1 and eight 0, from which it can
   * take a mask.
   */
  interface Routine {
    byte[] code();
  }

  /** OpenBLAS's names of those CPUs. */
  private static final Set<String> CORES = Set.of("haswell", "zen");

  private static final boolean AVAILABLE = probe();
  private static final int LINE = Workspace.LINE * Float.BYTES;
  private static final int PAGE = 1 << 18;
  private static final int READ_WRITE_EXECUTE = 7;
  private static final int PRIVATE_ANONYMOUS = 0x22;
  private static final Map<Routine, Function> LOADED = new ConcurrentHashMap<>();
  private static final ThreadLocal<Block> BLOCKS =
      ThreadLocal.withInitial(MachineCode::argumentBlock);

  /** The unused end of the last page of code, which lasts as long as the process. */
  private static long next;

  private static long end;

  /** Native memory that starts a cache line, and lasts as long as it is held. */
  record Block(ByteBuffer bytes, long address) {
    static Block of(int length) {
      ByteBuffer bytes =
          ByteBuffer.allocateDirect(length + 2 * LINE)
              .alignedSlice(LINE)
              .order(ByteOrder.nativeOrder());
      return new Block(bytes, Pointer.nativeValue(Native.getDirectBufferPointer(bytes)));
    }
  }

  private MachineCode() {}

  private static boolean probe() {
    try {
      return Platform.isLinux()
          && Platform.is64Bit()
          && BlasLibrary.open()
              .map(
                  blas ->
                      blas.getFunction("openblas_get_corename").invokeString(new Object[0], false))
              .filter(core -> CORES.contains(core.toLowerCase(Locale.ROOT)))
              .isPresent();
    } catch (LinkageError withoutJna) {
      return false;
    }
  }

  /** Whether this process can run it; {@code doctor} says so. */
  public static boolean available() {
    return AVAILABLE;
  }

  private static Block argumentBlock() {
    Block block = Block.of(2 * LINE);
    for (int lane = 0; lane < X86Assembler.LANES; lane++) {
      block.bytes().putInt(ARGUMENTS * Long.BYTES + lane * Integer.BYTES, -1);
    }
    return block;
  }

  static void run(Routine routine, long... arguments) {
    Block block = BLOCKS.get();
    for (int place = 0; place < arguments.length; place++) {
      block.bytes().putLong(place * Long.BYTES, arguments[place]);
    }
    LOADED.computeIfAbsent(routine, MachineCode::load).invokeVoid(new Object[] {block.address()});
  }

  private static synchronized Function load(Routine routine) {
    byte[] code = routine.code();
    if (next + code.length > end) {
      long page =
          NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
              .getFunction("mmap")
              .invokeLong(
                  new Object[] {0L, (long) PAGE, READ_WRITE_EXECUTE, PRIVATE_ANONYMOUS, -1, 0L});
      if (page == -1) {
        throw new OutOfMemoryError("There is no memory for the code of a product");
      }
      next = page;
      end = page + PAGE;
    }
    Pointer start = new Pointer(next);
    start.write(0, code, 0, code.length);
    next += code.length + Math.floorMod(-code.length, LINE);
    return Function.getFunction(start);
  }
}
