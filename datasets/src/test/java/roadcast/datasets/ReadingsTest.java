package roadcast.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class ReadingsTest {
  private static final List<String> NODES = List.of("a", "b");

  @Test
  void slicesAndSelectionsKeepTheirTimesAndNames() {
    float[][] table = {{1, 2}, {3, 4}, {5, 6}, {7, 8}};
    Readings readings = Readings.of(Fixtures.FIVE_MINUTES, NODES, table);
    table[2][1] = -1;
    Readings part = readings.slice(1, 4).select(new int[] {1}).slice(1, 2);
    assertThat(part.nodes()).containsExactly("b");
    assertThat(part.series(0, 0)).containsExactly(6);
    assertThat(part.timeline().start()).isEqualTo(Fixtures.MONDAY.plusMinutes(10));
  }

  @Test
  void aSliceShowsNothingBeyondItself() {
    Readings past = Fixtures.readings(Fixtures.FIVE_MINUTES, new float[] {1, 2, 3}).slice(0, 2);
    assertThatThrownBy(() -> past.value(0, 0, 2)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> past.copy(0, 0, 1, 2, new float[2], 0))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> past.slice(0, 3)).isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void refusesBadTables() {
    assertThatThrownBy(() -> Readings.of(Fixtures.FIVE_MINUTES, NODES, new float[][] {{1}}))
        .hasMessageStartingWith("values[0]:");
    assertThatThrownBy(
            () ->
                Readings.of(
                    Fixtures.FIVE_MINUTES, NODES, new float[][] {{1, Float.NEGATIVE_INFINITY}}))
        .hasMessageStartingWith("values[0][1]:");
    assertThatThrownBy(
            () -> Readings.of(Fixtures.FIVE_MINUTES, List.of("a", "a"), new float[][] {{1, 2}}))
        .hasMessageContaining("two nodes");
    assertThatThrownBy(() -> Fixtures.readings(Fixtures.FIVE_MINUTES, new float[1], new float[2]))
        .hasMessageContaining("differ in length");
  }
}
