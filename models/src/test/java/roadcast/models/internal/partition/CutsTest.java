package roadcast.models.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import roadcast.datasets.RoadGraph;
import roadcast.models.Partition;
import roadcast.models.Partition.Member;

class CutsTest {
  @Test
  void countsAnEdgeAndItsReverseOnce() {
    RoadGraph graph = Graphs.of(4, 0, 1, 1, 2, 2, 1, 3, 0);
    assertThat(Cuts.edges(graph, Partition.of(new int[] {0, 0, 1, 1}))).isEqualTo(2);
  }

  @Test
  void sparesAnEdgeWhoseEndsShareAnyPart() {
    List<Member> members =
        List.of(
            new Member(0, 0, 1),
            new Member(1, 0, 1),
            new Member(1, 1, 1),
            new Member(2, 1, 1),
            new Member(3, 2, 1));
    assertThat(Cuts.edges(Graphs.chain(4), Partition.of(4, members))).isEqualTo(1);
  }
}
