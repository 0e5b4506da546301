package roadcast.models.internal.neural.kernels.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import roadcast.models.internal.neural.KernelProbe;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Ops;

/** The machine code's arithmetic, against the loops on the heap. */
class MachineOpsTest {
  private static final int ROWS = 3;

  /** Asks the CPU, since OPENBLAS_CORETYPE may hold the process to a narrower set. */
  static void assumeRuns(MachineCode code) throws IOException {
    assumeTrue(MachineCode.available(), "This machine runs no machine code");
    assumeTrue(
        code == MachineCode.AVX2 || Files.readString(Path.of("/proc/cpuinfo")).contains("avx512dq"),
        "This CPU lacks AVX-512");
  }

  /** Each takes five matrices of one size, and one that is twice as wide. */
  private static final List<BiConsumer<Ops, Matrix[]>> ELEMENTWISE =
      List.of(
          (ops, m) -> ops.zero(m[0]),
          (ops, m) -> ops.copy(m[0], m[1]),
          (ops, m) -> ops.sum(m[0], m[1], m[0]),
          (ops, m) -> ops.subtract(m[0], m[1].rows(0, 1).repeated(ROWS), m[2]),
          (ops, m) -> ops.multiply(m[0], m[1], m[1]),
          (ops, m) -> ops.multiplyAdd(m[0], m[1], m[2], m[3]),
          (ops, m) -> ops.centreAndScale(m[0], m[1], m[2], m[3], m[4]),
          (ops, m) -> ops.scale(m[0], -0.3, 2, m[1]),
          (ops, m) -> ops.addToRows(m[0].rows(0, 1), m[1]),
          (ops, m) -> {
            ops.relu(m[0]);
            ops.reluBackward(m[0], m[1]);
          },
          (ops, m) -> {
            ops.sigmoid(m[0], m[1]);
            ops.sigmoidBackward(m[1], m[2], m[2]);
          },
          (ops, m) -> {
            ops.tanh(m[0], m[1]);
            ops.tanhBackward(m[1], m[2], m[3]);
          },
          (ops, m) -> {
            ops.gate(m[5], m[0], m[1]);
            ops.gate(m[5], m[3], m[3]);
            ops.gateBackward(m[2], m[0], m[1], m[5]);
          },
          (ops, m) -> {
            ops.tanhGate(m[5], m[0], m[1], m[2]);
            ops.tanhGate(m[5], m[4], m[1], m[4]);
            ops.tanhGateBackward(m[3], m[0], m[1], m[5]);
          });

  private static final List<BiConsumer<Ops, Matrix[]>> ALONG_ROWS =
      List.of(
          (ops, m) -> {
            // All far below 0, which is what the lanes past a row's end read.
            ops.scale(m[0], 1, -128, m[0]);
            ops.softmax(m[0], m[1]);
            ops.softmaxBackward(m[1], m[2]);
          },
          (ops, m) -> {
            Matrix precision = m[3].storage().matrix(m[3].offset(), ROWS, 1);
            ops.standardize(m[0], m[1], precision);
            ops.standardizeBackward(m[1], precision, m[2]);
          });

  /** All of the memory afterwards, with the margins between the matrices' rows. */
  private static float[] after(
      BiConsumer<Ops, Matrix[]> work, Ops ops, Kernels kernels, int columns, int margin) {
    kernels.begin();
    Matrix all = kernels.workspace().take(8 * ROWS, columns + margin);
    SplittableRandom random = new SplittableRandom(columns);
    float[] values = new float[all.length()];
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) random.nextDouble(-3, 3) * (at % 7 == 0 ? 10 : 1);
    }
    all.write(values);
    Matrix[] matrices = new Matrix[6];
    Arrays.setAll(matrices, i -> all.rows(i * ROWS, ROWS).columns(0, columns));
    matrices[5] = all.rows(5 * ROWS, 2 * ROWS).reshape(2 * all.columns()).columns(0, 2 * columns);
    work.accept(ops, matrices);
    return all.read();
  }

  @ParameterizedTest
  @EnumSource(MachineCode.class)
  void everyWidthAgreesAndTouchesNothingElse(MachineCode code) throws IOException {
    assumeRuns(code);
    try (Kernels kernels = new FusedKernels(1)) {
      Matrix unused = kernels.workspace().take(1, 1);
      Ops onHeap = new FusedOps(new HeapBuffers(), unused);
      Ops inPlace = new MachineOps(code, new HeapBuffers(), unused);
      for (int columns = 1; columns <= 35; columns++) {
        for (int margin : new int[] {0, 3}) {
          List<BiConsumer<Ops, Matrix[]>> all = new ArrayList<>(ELEMENTWISE);
          all.addAll(margin == 0 ? ALONG_ROWS : List.of());
          for (BiConsumer<Ops, Matrix[]> work : all) {
            float[] expected = after(work, onHeap, kernels, columns, margin);
            assertThat(
                    KernelProbe.difference(
                        expected, after(work, inPlace, kernels, columns, margin)))
                .as("operation %d on %d columns", all.indexOf(work), columns)
                .isBetween(0.0, 3e-6);
          }
        }
      }
    }
  }

  /** Training learns of divergence from the loss. */
  @ParameterizedTest
  @EnumSource(MachineCode.class)
  void aBoundKeepsWhatIsNoNumber(MachineCode code) throws IOException {
    assumeRuns(code);
    try (Kernels kernels = new FusedKernels(1)) {
      Matrix x = kernels.workspace().take(1, 1);
      Ops ops = new MachineOps(code, new HeapBuffers(), x);
      x.write(new float[] {Float.NaN});
      ops.relu(x);
      ops.sigmoid(x, x);
      ops.tanh(x, x);
      assertThat(x.read()[0]).isNaN();
    }
  }
}
