package roadcast.models.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import roadcast.datasets.RoadGraph;

class HaloTest {
  private final RoadGraph chain = Graphs.chain(8).undirected();

  @Test
  void growsByOneRingAHop() {
    int[] part = {4, 3};
    assertThat(Halo.around(chain, part, 0)).isEmpty();
    assertThat(Halo.around(chain, part, 1)).containsExactly(2, 5);
    assertThat(Halo.around(chain, part, 2)).containsExactly(1, 2, 5, 6);
  }

  @Test
  void stopsAtTheEndOfTheComponent() {
    RoadGraph graph = Graphs.of(5, 0, 1, 1, 2, 3, 4).undirected();
    assertThat(Halo.around(graph, new int[] {1}, Integer.MAX_VALUE)).containsExactly(0, 2);
  }
}
