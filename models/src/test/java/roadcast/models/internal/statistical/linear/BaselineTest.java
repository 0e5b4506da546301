package roadcast.models.internal.statistical.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roadcast.datasets.internal.Span;

class BaselineTest {
  @Test
  void smoothsTheProfileWithATriangleThatWrapsAtMidnight() {
    float[][] values = new float[192][1];
    IntStream.range(0, 4).forEach(day -> values[48 * day][0] = 9);
    Network network = Network.of(values, Network.road(1));
    float[] deviations = new float[6];

    Baseline.of(network, new Span(1, Span.Unit.HOURS))
        .subtract(0, new int[] {46, 47, 0, 1, 2, 3}, deviations);

    assertThat(deviations).containsExactly(-1, -2, -3, -2, -1, 0);
  }
}
