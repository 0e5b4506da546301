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
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import roadcast.models.internal.linalg.BlasLibrary;
import roadcast.models.internal.neural.kernels.Workspace;

/**
 * Loads and runs the vector code that operations write for their own sizes, in one of two sets of
 * instructions. It serves Linux on x86-64, where OpenBLAS has chosen the same set.
 */
public enum MachineCode {
  AVX2(8, "haswell|zen"),
  AVX512(16, "skylakex|cooperlake|sapphirerapids");

  /**
   * A record of sizes, which writes a function of one address, since JNA takes long over each
   * argument. There lie up to eight numbers or addresses.
   */
  interface Routine {
    void write(X86Assembler x86);
  }

  private static final Optional<MachineCode> WIDEST = probe();
  private static final int LINE = Workspace.LINE * Float.BYTES;
  private static final int PAGE = 1 << 18;
  private static final int READ_WRITE_EXECUTE = 7;
  private static final int PRIVATE_ANONYMOUS = 0x22;
  private static final ThreadLocal<Block> BLOCKS = ThreadLocal.withInitial(() -> Block.of(LINE));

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

  private final int lanes;

  /** OpenBLAS's names of the CPUs that have no wider set. */
  private final String cores;

  @SuppressWarnings("ImmutableEnumChecker") // A cache.
  private final Map<Routine, Function> loaded = new ConcurrentHashMap<>();

  MachineCode(int lanes, String cores) {
    this.lanes = lanes;
    this.cores = cores;
  }

  private static Optional<MachineCode> probe() {
    try {
      return BlasLibrary.open()
          .filter(blas -> Platform.isLinux() && Platform.is64Bit())
          .map(blas -> blas.getFunction("openblas_get_corename").invokeString(new Object[0], false))
          .map(core -> core.toLowerCase(Locale.ROOT))
          .flatMap(core -> Stream.of(values()).filter(set -> core.matches(set.cores)).findAny());
    } catch (LinkageError withoutJna) {
      return Optional.empty();
    }
  }

  /** The widest that this process can run; {@code doctor} names it. */
  public static Optional<MachineCode> widest() {
    return WIDEST;
  }

  /** Whether it can run {@link #AVX2}. */
  static boolean available() {
    return WIDEST.isPresent();
  }

  /** The floats in a vector register. */
  int lanes() {
    return lanes;
  }

  void run(Routine routine, long... arguments) {
    Block block = BLOCKS.get();
    for (int place = 0; place < arguments.length; place++) {
      block.bytes().putLong(place * Long.BYTES, arguments[place]);
    }
    Function known = loaded.get(routine);
    Function function = known == null ? loaded.computeIfAbsent(routine, this::assemble) : known;
    function.invokeVoid(new Object[] {block.address()});
  }

  private Function assemble(Routine routine) {
    X86Assembler x86 = new X86Assembler(lanes);
    routine.write(x86);
    return load(x86.finish());
  }

  private static synchronized Function load(byte[] code) {
    if (next + code.length > end) {
      long page =
          NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
              .getFunction("mmap")
              .invokeLong(
                  new Object[] {0L, (long) PAGE, READ_WRITE_EXECUTE, PRIVATE_ANONYMOUS, -1, 0L});
      if (page == -1) {
        throw new OutOfMemoryError("There is no memory for machine code");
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
