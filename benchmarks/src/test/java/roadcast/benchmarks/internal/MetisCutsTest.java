package roadcast.benchmarks.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.datasets.RoadGraph;

class MetisCutsTest {
  static Stream<PartitionCase> smallCases() throws IOException {
    return PartitionCase.all().stream().filter(setting -> setting.edges() < 4_000);
  }

  @ParameterizedTest
  @MethodSource("smallCases")
  void cutsAtMostATenthMoreThanMetisWithinFivePercentOfBalance(PartitionCase setting)
      throws IOException {
    RoadGraph graph = setting.graph();
    assertThat(graph.undirected().edges() / 2)
        .as("edges; if the graph has changed, renew metis-cuts.csv with metis_cuts.py")
        .isEqualTo(setting.edges());
    double mean = (double) graph.nodes() / setting.parts();
    for (int seed = 0; seed < 2; seed++) {
      PartitionTrial trial = PartitionTrial.run("metis", setting.parts(), graph, seed);
      assertThat((double) trial.cut()).isLessThanOrEqualTo(1.1 * setting.metisCut());
      assertThat(trial.sizes())
          .hasSize(setting.parts())
          .allSatisfy(size -> assertThat((double) size).isCloseTo(mean, withinPercentage(5)));
    }
  }
}
