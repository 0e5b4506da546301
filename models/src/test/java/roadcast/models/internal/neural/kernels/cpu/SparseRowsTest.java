package roadcast.models.internal.neural.kernels.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.api.buffer.DataType;
import roadcast.datasets.RoadGraph;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.Roads;
import roadcast.models.internal.neural.kernels.Diffuser;
import roadcast.models.internal.neural.kernels.GraphProduct;
import roadcast.models.internal.neural.kernels.Kernels;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Tensor;
import roadcast.models.internal.neural.kernels.Walks;
import roadcast.models.internal.neural.kernels.nd4j.PortableKernels;
import roadcast.models.internal.neural.networks.GraphOperators;

/**
 * Sparse products and diffusions at the widths that run as machine code, against ND4J's in double
 * precision.
 */
class SparseRowsTest {
  private static final int NODES = 9;

  private static Tensor random(Kernels kernels, Shape shape, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    float[] values = new float[(int) shape.length()];
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) random.nextDouble(-1, 1);
    }
    Tensor tensor = kernels.workspace().take(shape);
    tensor.matrix().write(values);
    return tensor;
  }

  private static List<float[]> results(Kernels kernels, int batch, int channels) {
    RoadGraph roads = Roads.directed(NODES);
    SparseMatrix along = GraphOperators.randomWalk(roads, false);
    Walks walks = new Walks(List.of(along, GraphOperators.randomWalk(roads, true)), 3);
    Shape shape = new Shape(1, NODES, batch, channels);
    try (kernels;
        GraphProduct product = kernels.graph(along);
        Diffuser diffuser = kernels.diffuser(walks)) {
      kernels.begin();
      Tensor x = random(kernels, shape.withSteps(2), 0);
      Tensor y = random(kernels, x.shape(), 1);
      Tensor sum = random(kernels, x.shape(), 2);
      product.apply(x, y);
      product.addTransposed(x, sum);
      Tensor terms = random(kernels, shape.withChannels(walks.terms() * channels), 3);
      Tensor dx = random(kernels, shape, 4);
      diffuser.forward(x.steps(1, 1), terms);
      diffuser.backward(random(kernels, terms.shape(), 5), dx);
      return Stream.of(y, sum, terms, dx).map(each -> each.matrix().read()).toList();
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 8", "13, 8", "8, 3", "7, 32", "5, 40", "2, 96", "3, 104", "41, 16"})
  void theyAgree(int batch, int channels) {
    List<float[]> expected = results(new PortableKernels(DataType.DOUBLE, 1), batch, channels);
    for (int threads : new int[] {1, 3}) {
      List<float[]> actual = results(new FusedKernels(threads), batch, channels);
      for (int result = 0; result < expected.size(); result++) {
        assertThat(actual.get(result))
            .as("result " + result)
            .containsExactly(expected.get(result), within(1e-5f));
      }
    }
  }
}
