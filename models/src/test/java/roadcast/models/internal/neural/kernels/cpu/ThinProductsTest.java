package roadcast.models.internal.neural.kernels.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.cpu.ThinProduct.Addend;

class ThinProductsTest {
  /** Values around a matrix, in its rows and after them, which a product must leave alone. */
  private static final int MARGIN = 9;

  private final SplittableRandom random = new SplittableRandom(0);

  private Matrix framed(Kernels kernels, int rows, int columns) {
    Matrix frame = kernels.workspace().take(rows + 2, columns + MARGIN);
    float[] values = new float[frame.length()];
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) random.nextDouble(-1, 1);
    }
    frame.write(values);
    return frame;
  }

  private static Matrix inside(Matrix frame) {
    return frame.rows(1, frame.rows() - 2).columns(1, frame.columns() - MARGIN);
  }

  private static int place(Matrix frame, int row, int column) {
    return (row + 1) * frame.columns() + column + 1;
  }

  /**
   * The sizes cover every remainder of rows by 6 and of columns by 64, with and without whole
   * blocks.
   */
  @ParameterizedTest
  @EnumSource(MachineCode.class)
  void everyShapeGivesItsSumsAndTouchesNothingElse(MachineCode code) throws IOException {
    MachineOpsTest.assumeRuns(code);
    try (Kernels kernels = new FusedKernels(1)) {
      for (int columns = 8; columns <= 136; columns += columns < 72 ? 1 : 32) {
        for (int rows : new int[] {1 + columns % 6, 32 + columns / 2 % 6}) {
          for (Addend addend : Addend.values()) {
            kernels.begin();
            check(code, kernels, rows, 4_000 / (rows * columns) + 1, columns, addend);
          }
        }
      }
    }
  }

  private void check(
      MachineCode code, Kernels kernels, int rows, int depth, int columns, Addend addend) {
    boolean turnA = random.nextBoolean();
    boolean turnB = rows >= 32 && random.nextBoolean();
    Matrix a = turnA ? framed(kernels, depth, rows) : framed(kernels, rows, depth);
    Matrix b = turnB ? framed(kernels, columns, depth) : framed(kernels, depth, columns);
    Matrix bias = framed(kernels, 1, columns);
    Matrix out = framed(kernels, rows, columns);
    float[] left = a.read();
    float[] right = b.read();
    float[] biases = bias.read();
    float[] expected = out.read();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        double sum =
            switch (addend) {
              case NOTHING -> 0;
              case OUT -> expected[place(out, row, column)];
              case BIAS -> biases[place(bias, 0, column)];
            };
        for (int k = 0; k < depth; k++) {
          sum +=
              (double) left[turnA ? place(a, k, row) : place(a, row, k)]
                  * right[turnB ? place(b, column, k) : place(b, k, column)];
        }
        expected[place(out, row, column)] = (float) sum;
      }
    }
    assertThat(
            ThinProducts.multiply(
                code,
                turnA ? inside(a).t() : inside(a),
                turnB ? inside(b).t() : inside(b),
                addend,
                inside(bias),
                inside(out)))
        .isTrue();
    assertThat(out.read()).as("%d by %d", rows, columns).containsExactly(expected, within(1e-4f));
  }
}
