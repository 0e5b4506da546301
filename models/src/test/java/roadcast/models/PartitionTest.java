package roadcast.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.models.Partition.Member;

class PartitionTest {
  @Test
  void renumbersLabelsInTheirOrder() {
    Partition partition = Partition.of(new int[] {7, -2, 7, 3});
    assertThat(partition.nodes()).isEqualTo(4);
    assertThat(IntStream.range(0, partition.size()).mapToObj(partition::nodesOf))
        .containsExactly(new int[] {1}, new int[] {3}, new int[] {0, 2});
  }

  @Test
  void scalesMembershipsToSumToOne() {
    Partition partition =
        Partition.of(2, List.of(new Member(1, 9, 3), new Member(1, 4, 1), new Member(0, 4, 0.2)));
    assertThat(partition.members(0)).containsExactly(new Member(0, 0, 1), new Member(1, 0, 0.25));
    assertThat(partition.members(1)).containsExactly(new Member(1, 1, 0.75));
  }

  @Test
  void refusesANodeInNoPart() {
    assertThatThrownBy(() -> Partition.of(2, List.of(new Member(0, 0, 1))))
        .hasMessage("node 1 is in no subgraph");
  }

  @Test
  void refusesARepeatedMember() {
    assertThatThrownBy(() -> Partition.of(1, List.of(new Member(0, 0, 1), new Member(0, 0, 2))))
        .hasMessageContaining("repeated");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY})
  void refusesAMemberWithoutAShare(double membership) {
    assertThatThrownBy(() -> Partition.of(1, List.of(new Member(0, 0, membership))))
        .hasMessageContaining("no share");
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 2})
  void refusesANodeOutsideTheNetwork(int node) {
    assertThatThrownBy(() -> Partition.of(2, List.of(new Member(node, 0, 1))))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("not among 2 nodes");
  }
}
