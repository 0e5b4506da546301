package roadcast.datasets.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Fixtures;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.GraphSettings;

class CorrelationGraphTest {
  private static final Timeline HOURLY = Timeline.of(Fixtures.MONDAY, Duration.ofHours(1));

  @Test
  void linksNodesThatDepartTogetherButNotThoseThatOnlyShareARushHour() {
    int steps = 24 * 200 + 1;
    float[][] shocks = Fixtures.random(2, steps, 0, 1);
    float[][] series = Fixtures.random(40, steps, 0.05, 2);
    for (int node = 0; node < 38; node++) {
      for (int step = 0; step < steps; step++) {
        series[node][step] += 2 * shocks[node % 2][step] + 50 * (step % 24);
      }
    }
    Arrays.fill(series[38], 0.1f);
    Arrays.fill(series[39], Float.NaN);
    RoadGraph graph =
        CorrelationGraph.learn(Fixtures.readings(HOURLY, series), GraphSettings.DEFAULTS);
    assertThat(graph.edges()).isEqualTo(38 * 8);
    graph.forEachEdge(
        (from, to, weight) -> {
          assertThat(to).isLessThan(38).matches(node -> node % 2 == from % 2);
          // The shared shocks are 4/5 of the variance, and a twentieth of the readings is missing.
          assertThat(weight).isCloseTo(0.8f * 0.95f, within(0.03f));
        });
  }

  @Test
  void aShortSeriesGivesPearsonsCoefficient() {
    Readings readings =
        Fixtures.readings(
            HOURLY, new float[] {1, 2, 3}, new float[] {1, 3, 2}, new float[] {3, 2, 1});
    RoadGraph graph = CorrelationGraph.learn(readings, GraphSettings.DEFAULTS);
    assertThat(Fixtures.edges(graph)).containsOnlyKeys("0>1", "1>0");
    assertThat(graph.weight(0)).isCloseTo(0.5f, within(1e-6f));
  }
}
