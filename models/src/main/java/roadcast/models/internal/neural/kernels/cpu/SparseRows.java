package roadcast.models.internal.neural.kernels.cpu;

import java.lang.ref.Reference;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Avx;
import roadcast.models.internal.neural.kernels.cpu.X86Assembler.Register;

/**
 * A sparse matrix A [M][N] whose products along the nodes run as {@link MachineCode}, on the values
 * where they lie.
 */
final class SparseRows {
  /** The vector registers that hold sums. */
  private static final int SUMS = 12;

  private final int rows;

  /** For each row, the number of its entries in 64 bits, and then each one's column and value. */
  private final MachineCode.Block entries;

  SparseRows(SparseMatrix matrix) {
    rows = matrix.rows();
    entries =
        MachineCode.Block.of(
            Math.toIntExact(
                Long.BYTES
                    * IntStream.range(0, rows)
                        .mapToLong(row -> 2L + matrix.row(row).size())
                        .sum()));
    for (int row = 0; row < rows; row++) {
      // The code's loops run at least once.
      List<SparseMatrix.Cell> cells =
          matrix.row(row).isEmpty() ? List.of(new SparseMatrix.Cell(row, 0, 0)) : matrix.row(row);
      entries.bytes().putLong(cells.size());
      cells.forEach(cell -> entries.bytes().putInt(cell.column()).putFloat((float) cell.value()));
    }
  }

  /** Whether runs of this many floats can be multiplied. */
  static boolean takes(int channels) {
    return MachineCode.available()
        && channels % lanesFor(channels) == 0
        && channels <= SUMS * lanesFor(channels);
  }

  private static MachineCode codeFor(int floats) {
    return MachineCode.widest().filter(code -> floats % code.lanes() == 0).orElse(MachineCode.AVX2);
  }

  /** The floats in the widest vectors that divide some floats, or else in AVX2's. */
  static int lanesFor(int floats) {
    return codeFor(floats).lanes();
  }

  /**
   * Where a node's values lie: in a row of a matrix, as runs of channels.
   *
   * @param step the floats from one run to the next
   */
  record Runs(Matrix nodes, int step) {}

  /** Sets y = A x, or adds that to y, on {@code count} runs of each node. */
  void multiply(Runs x, Runs y, int count, int channels, boolean adding) {
    int together = SUMS * lanesFor(channels) / channels;
    int whole = count - count % together;
    if (whole > 0) {
      run(
          x,
          y,
          0,
          new Product(
              whole / together,
              together,
              channels,
              x.nodes().stride(),
              x.step(),
              y.nodes().stride(),
              y.step(),
              adding));
    }
    if (whole < count) {
      run(
          x,
          y,
          whole,
          new Product(
              1,
              count - whole,
              channels,
              x.nodes().stride(),
              x.step(),
              y.nodes().stride(),
              y.step(),
              adding));
    }
  }

  private void run(Runs x, Runs y, int first, Product product) {
    try {
      codeFor(product.channels())
          .run(
              product,
              entries.address(),
              Blas.address(x.nodes()) + (long) Float.BYTES * first * x.step(),
              Blas.address(y.nodes()) + (long) Float.BYTES * first * y.step(),
              rows);
    } finally {
      Reference.reachabilityFence(entries);
    }
  }

  /** The code for some blocks, each of as many runs as the registers hold. */
  private record Product(
      int blocks, int runs, int channels, int xNode, int xRun, int yNode, int yRun, boolean adding)
      implements MachineCode.Routine {
    private static final Register ROW = Register.RDI;
    private static final Register X = Register.RSI;
    private static final Register Y = Register.RDX;
    private static final Register ROWS = Register.R8;
    private static final Register BLOCKS = Register.R9;
    private static final Register ENTRY = Register.R10;
    private static final Register ENTRIES = Register.R11;
    private static final Register NEIGHBOUR = Register.RAX;
    private static final int WEIGHT = 15;

    @Override
    public void write(X86Assembler x86) {
      x86.loadArguments(X, Y, ROWS);
      x86.countDown(
          ROWS,
          () -> {
            x86.repeat(BLOCKS, blocks, () -> block(x86));
            x86.point(ROW, ENTRY.at(0));
            x86.point(X, X.at(-blocks * runs * xRun));
            x86.point(Y, Y.at(yNode - blocks * runs * yRun));
          });
    }

    private void block(X86Assembler x86) {
      int sums = runs * channels / lanesFor(channels);
      for (int sum = 0; sum < sums; sum++) {
        x86.avx(Avx.XOR, sum, sum, sum);
      }
      x86.load(ENTRIES, ROW.at(0));
      x86.point(ENTRY, ROW.at(2));
      x86.countDown(
          ENTRIES,
          () -> {
            x86.pointAtRow(NEIGHBOUR, X, ENTRY.at(0), xNode);
            x86.avx(Avx.BROADCAST, WEIGHT, 0, ENTRY.at(1));
            for (int sum = 0; sum < sums; sum++) {
              x86.avx(Avx.MULTIPLY_ADD, sum, WEIGHT, NEIGHBOUR.at(place(sum, xRun)));
            }
            x86.point(ENTRY, ENTRY.at(2));
          });
      for (int sum = 0; sum < sums; sum++) {
        if (adding) {
          x86.avx(Avx.ADD, sum, sum, Y.at(place(sum, yRun)));
        }
        x86.avx(Avx.STORE, sum, 0, Y.at(place(sum, yRun)));
      }
      x86.point(X, X.at(runs * xRun));
      x86.point(Y, Y.at(runs * yRun));
    }

    private int place(int sum, int step) {
      return sum * lanesFor(channels) / channels * step + sum * lanesFor(channels) % channels;
    }
  }
}
