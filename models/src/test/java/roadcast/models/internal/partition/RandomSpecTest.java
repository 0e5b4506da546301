package roadcast.models.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import roadcast.datasets.RoadGraph;

class RandomSpecTest {
  @Test
  void dealsEvenPartsThatDependOnTheSeed() {
    RoadGraph graph = Graphs.chain(23);
    List<List<Integer>> parts = Graphs.parts(new RandomSpec(4).split(GraphContext.of(graph, 0)));
    assertThat(parts).extracting(List::size).containsExactly(6, 6, 6, 5);
    assertThat(Graphs.parts(new RandomSpec(4).split(GraphContext.of(graph, 1))))
        .doesNotContainAnyElementsOf(parts);
  }
}
