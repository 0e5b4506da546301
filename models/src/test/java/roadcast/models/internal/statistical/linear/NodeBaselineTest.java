package roadcast.models.internal.statistical.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.internal.AutoSwitch;

class NodeBaselineTest {
  @Test
  void smoothsTheProfileWithATriangleThatWrapsAtMidnight() {
    float[][] values = new float[192][1];
    IntStream.range(0, 4).forEach(day -> values[48 * day][0] = 9);
    SyntheticNetwork network = SyntheticNetwork.of(values, SyntheticNetwork.road(1));
    float[] deviations = new float[6];

    NodeBaseline.of(network, new TimeSpan(1, TimeSpan.Unit.HOURS), AutoSwitch.FALSE)
        .subtract(0, new int[] {46, 47, 0, 1, 2, 3}, deviations);

    assertThat(deviations).containsExactly(-1, -2, -3, -2, -1, 0);
  }
}
