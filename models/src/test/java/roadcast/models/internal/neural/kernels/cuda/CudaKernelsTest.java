package roadcast.models.internal.neural.kernels.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataType;
import roadcast.models.ModelState;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.KernelProbe;
import roadcast.models.internal.neural.StandIn;
import roadcast.models.internal.neural.kernels.GraphProduct;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Matrix;
import roadcast.models.internal.neural.kernels.Normalization;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.nd4j.PortableKernels;

@StandIn.Required
class CudaKernelsTest {
  private static void assertExact(Function<Kernels, ModelState> work) {
    try (Kernels exact = new PortableKernels(DataType.DOUBLE, 1);
        Kernels cuda = StandIn.kernels()) {
      ModelState expected = work.apply(exact);
      ModelState actual = work.apply(cuda);
      assertThat(actual.floatNames()).isNotEmpty().isEqualTo(expected.floatNames());
      for (String name : expected.floatNames()) {
        assertThat(KernelProbe.difference(expected.floats(name), actual.floats(name)))
            .as(name)
            .isBetween(0.0, 2e-5);
      }
    }
  }

  @Test
  void everyKernelAgreesWithDoublePrecisionAtAwkwardSizes() {
    assertExact(Workout::run);
  }

  @Test
  void soDoTheProductsOfLargeLayers() {
    assertExact(Workout::runLarge);
  }

  /**
   * Fused into the subtraction of its own mean, a product would leave its rounding error behind.
   */
  @Test
  void theNormalisationOfOneValueHasNoSlope() {
    try (Kernels kernels = StandIn.kernels()) {
      List<Tensor> ones =
          Stream.generate(() -> kernels.workspace().take(new Shape(1, 1, 1, 1))).limit(8).toList();
      ones.forEach(one -> one.matrix().write(new float[] {0.7f}));
      Matrix gain = ones.get(1).matrix();
      Normalization norm = new Normalization(ones.get(0), gain, gain, ones.get(2), ones.get(3));
      kernels.normalizer().forward(norm, ones.get(4));
      kernels.normalizer().backward(norm, ones.get(5), ones.get(6).matrix(), ones.get(7).matrix());
      assertThat(ones.get(5).matrix().read()).containsExactly(0);
    }
  }

  @Test
  void anIndexThatNamesNoRowReadsNothing() {
    try (Kernels kernels = StandIn.kernels()) {
      Matrix indices = kernels.workspace().take(3, 1);
      Matrix table = kernels.workspace().take(2, 1);
      Matrix out = kernels.workspace().take(3, 1);
      indices.write(new float[] {-1, 1, 2});
      table.write(new float[] {5, 7});
      kernels.ops().gather(indices, table, out);
      assertThat(out.read()).containsExactly(Float.NaN, 7, Float.NaN);
    }
  }

  @Test
  void aGraphOfAMillionNodesTakesMemoryForItsEdgesOnly() {
    int nodes = 1_000_000;
    List<SparseMatrix.Cell> next =
        IntStream.range(0, nodes)
            .mapToObj(node -> new SparseMatrix.Cell(node, (node + 1) % nodes, 2))
            .toList();
    try (Kernels kernels = StandIn.kernels();
        GraphProduct ring = kernels.graph(SparseMatrix.of(nodes, nodes, next))) {
      Tensor x = kernels.workspace().take(new Shape(1, nodes, 1, 1));
      Tensor y = kernels.workspace().take(x.shape());
      float[] values = new float[nodes];
      values[0] = 3;
      x.matrix().write(values);
      ring.apply(x, y);
      assertThat(y.matrix().rows(nodes - 2, 2).read()).containsExactly(0, 6);
    }
  }
}
