package roadcast.models.internal.neural.kernels.cpu;

import java.util.List;
import roadcast.models.internal.neural.kernels.Workspace;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Address;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Avx;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Register;

/**
 * The sizes of a product out [m][columns] = a [m][depth] b [depth][columns] + addend, and its code.
 * Unlike OpenBLAS's, it reads its factors where they lie, without packing them, in the manner of
 * LIBXSMM (Heinecke et al., SC 2016). A block of 6 rows is summed in three quarters of the vector
 * registers, in the order of the depth.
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

  /** The columns of a block: two vectors under AVX2, and four under AVX-512. */
  private static int panel(X86Assembler x86) {
    return x86.lanes() * x86.lanes() / 4;
  }

  @Override
  public void write(X86Assembler x86) {
    x86.maskTo(columns % x86.lanes());
    x86.loadArguments(B, OUT, BIAS, STRIPS);
    if (hasStrips) {
      x86.countDown(STRIPS, () -> strip(x86, STRIP));
    }
    if (lastRows > 0) {
      strip(x86, lastRows);
    }
  }

  /** All columns of some rows. It leaves the pointers at the next rows. */
  private void strip(X86Assembler x86, int rows) {
    int panel = panel(x86);
    int whole = columns - columns % panel;
    x86.repeat(
        PANELS,
        whole / panel,
        () -> {
          block(x86, rows, panel);
          List.of(B, OUT, BIAS).forEach(pointer -> x86.point(pointer, pointer.at(panel)));
        });
    if (whole < columns) {
      block(x86, rows, columns - whole);
    }
    x86.point(A, A.at(rows * aRow));
    x86.point(OUT, OUT.at(rows * outRow - whole));
    List.of(B, BIAS).forEach(pointer -> x86.point(pointer, pointer.at(-whole)));
  }

  private void block(X86Assembler x86, int rows, int width) {
    int lanes = x86.lanes();
    int vectors = (width + lanes - 1) / lanes;
    int fromB = STRIP * panel(x86) / lanes;
    int fromA = fromB + vectors;
    for (int sum = 0; sum < rows * vectors; sum++) {
      x86.avx(Avx.XOR, sum, sum, sum);
    }
    for (int row = 0; row < rows; row++) {
      for (int column = width - 1; column >= 0; column -= Workspace.LINE) {
        x86.prefetch(OUT.at(row * outRow + column));
      }
    }
    x86.point(A_COLUMN, A.at(0));
    x86.point(B_ROW, B.at(0));
    x86.repeat(
        DEPTH,
        depth,
        () -> {
          for (int vector = 0; vector < vectors; vector++) {
            load(x86, fromB + vector, B_ROW.at(vector * lanes), width - vector * lanes);
          }
          for (int row = 0; row < rows; row++) {
            x86.avx(Avx.BROADCAST, fromA, 0, A_COLUMN.at(row * aRow));
            for (int vector = 0; vector < vectors; vector++) {
              x86.avx(Avx.MULTIPLY_ADD, row * vectors + vector, fromA, fromB + vector);
            }
          }
          x86.point(A_COLUMN, A_COLUMN.at(aColumn));
          x86.point(B_ROW, B_ROW.at(bRow));
        });
    for (int sum = 0; sum < rows * vectors; sum++) {
      int column = sum % vectors * lanes;
      Address result = OUT.at(sum / vectors * outRow + column);
      if (addend != Addend.NOTHING) {
        load(x86, fromB, addend == Addend.OUT ? result : BIAS.at(column), width - column);
        x86.avx(Avx.ADD, sum, sum, fromB);
      }
      x86.move(Avx.STORE, sum, result, width - column < lanes);
    }
  }

  /** It reads no more than the floats that are {@code left} in a row. */
  private static void load(X86Assembler x86, int register, Address from, int left) {
    x86.move(Avx.LOAD, register, from, left < x86.lanes());
  }
}
