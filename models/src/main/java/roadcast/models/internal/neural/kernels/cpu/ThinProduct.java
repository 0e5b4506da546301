package roadcast.models.internal.neural.kernels.cpu;

import static roadcast.models.internal.neural.kernels.cpu.X86Assembler.LANES;

import java.util.List;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Address;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Avx;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Register;

/**
 * The sizes of a product out [m][columns] = a [m][depth] b [depth][columns] + addend, and its AVX2
 * code. Unlike OpenBLAS's for these CPUs, it reads its factors where they lie, without packing
 * them, in the manner of LIBXSMM (Heinecke et al., SC 2016). A block of 6 rows by 16 columns is
 * summed in 12 registers, in the order of the depth.
 *
 * <p>Its arguments are the addresses of a, b, out and the bias, and the number of strips, where m =
 * 6 strips + {@code lastRows}.
 *
 * @param hasStrips whether there are any
 * @param aRow the floats from a row of a to the next, as {@code aColumn} is from a column
 */
record ThinProduct(
    boolean hasStrips,
    int lastRows,
    int columns,
    int depth,
    int aRow,
    int aColumn,
    int bRow,
    int outRow,
    Addend addend)
    implements MachineCode.Routine {
  static final int STRIP = 6;
  private static final int PANEL = 2 * LANES;

  /** What the product is added to. */
  enum Addend {
    NOTHING,
    OUT,
    BIAS
  }

  private static final Register A = Register.RDI;
  private static final Register B = Register.RSI;
  private static final Register OUT = Register.RDX;
  private static final Register BIAS = Register.RCX;
  private static final Register STRIPS = Register.R8;
  private static final Register PANELS = Register.R9;
  private static final Register A_COLUMN = Register.RAX;
  private static final Register B_ROW = Register.R10;
  private static final Register DEPTH = Register.R11;

  // The vector registers beside the sums.
  private static final int FROM_B = 12;
  private static final int FROM_A = 14;
  private static final int MASK = 15;

  @Override
  public byte[] code() {
    X86Assembler x86 = new X86Assembler();
    x86.avx(Avx.LOAD, MASK, 0, A.at(2 * MachineCode.ARGUMENTS + LANES - columns % LANES));
    x86.loadArguments(B, OUT, BIAS, STRIPS);
    if (hasStrips) {
      x86.countDown(STRIPS, () -> strip(x86, STRIP));
    }
    if (lastRows > 0) {
      strip(x86, lastRows);
    }
    return x86.finish();
  }

  /** All columns of some rows. It leaves the pointers at the next rows. */
  private void strip(X86Assembler x86, int rows) {
    int whole = columns - columns % PANEL;
    x86.repeat(
        PANELS,
        whole / PANEL,
        () -> {
          block(x86, rows, PANEL);
          List.of(B, OUT, BIAS).forEach(pointer -> x86.point(pointer, pointer.at(PANEL)));
        });
    if (whole < columns) {
      block(x86, rows, columns - whole);
    }
    x86.point(A, A.at(rows * aRow));
    x86.point(OUT, OUT.at(rows * outRow - whole));
    List.of(B, BIAS).forEach(pointer -> x86.point(pointer, pointer.at(-whole)));
  }

  private void block(X86Assembler x86, int rows, int width) {
    int vectors = (width + LANES - 1) / LANES;
    for (int sum = 0; sum < rows * vectors; sum++) {
      x86.avx(Avx.XOR, sum, sum, sum);
    }
    for (int row = 0; row < rows; row++) {
      x86.prefetch(OUT.at(row * outRow + width - 1));
    }
    x86.point(A_COLUMN, A.at(0));
    x86.point(B_ROW, B.at(0));
    x86.repeat(
        DEPTH,
        depth,
        () -> {
          for (int vector = 0; vector < vectors; vector++) {
            load(x86, FROM_B + vector, B_ROW.at(vector * LANES), width - vector * LANES);
          }
          for (int row = 0; row < rows; row++) {
            x86.avx(Avx.BROADCAST, FROM_A, 0, A_COLUMN.at(row * aRow));
            for (int vector = 0; vector < vectors; vector++) {
              x86.avx(Avx.MULTIPLY_ADD, row * vectors + vector, FROM_A, FROM_B + vector);
            }
          }
          x86.point(A_COLUMN, A_COLUMN.at(aColumn));
          x86.point(B_ROW, B_ROW.at(bRow));
        });
    for (int sum = 0; sum < rows * vectors; sum++) {
      int column = sum % vectors * LANES;
      Address result = OUT.at(sum / vectors * outRow + column);
      if (addend != Addend.NOTHING) {
        load(x86, FROM_B, addend == Addend.OUT ? result : BIAS.at(column), width - column);
        x86.avx(Avx.ADD, sum, sum, FROM_B);
      }
      boolean partial = width - column < LANES;
      x86.avx(partial ? Avx.MASKED_STORE : Avx.STORE, sum, partial ? MASK : 0, result);
    }
  }

  /** It reads no more than the floats that are {@code left} in a row. */
  private static void load(X86Assembler x86, int register, Address from, int left) {
    x86.avx(left < LANES ? Avx.MASKED_LOAD : Avx.LOAD, register, left < LANES ? MASK : 0, from);
  }
}
