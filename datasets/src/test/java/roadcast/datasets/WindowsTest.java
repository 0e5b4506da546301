package roadcast.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class WindowsTest {
  private static final int STEPS = 30;
  private static final Timeline TIMELINE =
      Timeline.of(Fixtures.MONDAY.plusHours(3), Duration.ofHours(3));

  @Property(tries = 100, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void gapsAreFilledFromThePastAlone(
      @ForAll @IntRange(min = 1, max = 8) int history,
      @ForAll @IntRange(max = 6) int carry,
      @ForAll @IntRange(max = 10) int tenthsMissing,
      @ForAll long seed) {
    float[][] series = Fixtures.random(2, STEPS, tenthsMissing / 10.0, seed);
    Readings readings = Fixtures.readings(TIMELINE, series);
    DailyProfile profile = DailyProfile.of(readings.slice(0, 20));
    int[] origins = IntStream.rangeClosed(0, STEPS).toArray();
    Windows windows = Windows.cut(readings, origins, history, profile, carry);
    for (int node = 0; node < 2; node++) {
      for (int origin : origins) {
        assertThat(windows.isFresh(0, node, origin))
            .isEqualTo(origin > 0 && !Float.isNaN(series[node][origin - 1]));
        for (int lag = 1; lag <= history; lag++) {
          int step = origin - lag;
          float expected = profile.mean(0, node, Math.floorMod(step + 1, 8));
          for (int earlier = Math.max(0, step - carry); earlier <= step; earlier++) {
            expected = Float.isNaN(series[node][earlier]) ? expected : series[node][earlier];
          }
          assertThat(windows.value(0, node, origin, lag)).isEqualTo(expected);
        }
      }
    }
  }

  @Test
  void noLagReachesTheOrigin() {
    Readings readings =
        Fixtures.readings(TIMELINE, new float[] {0, 1, 2, 3, 4}, new float[] {5, 6, 7, 8, 9});
    Windows part =
        Windows.cut(readings.select(new int[] {1}), new int[] {4}, 2, DailyProfile.of(readings), 0);
    assertThat(part.origin(0)).isEqualTo(4);
    assertThat(List.of(part.value(0, 0, 0, 1), part.value(0, 0, 0, 2))).containsExactly(8f, 7f);
    assertThatThrownBy(() -> part.value(0, 0, 0, 0)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> part.value(0, 0, 0, 3)).isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void aWindowBeyondTheLastIsNotAnotherNodes() {
    Readings readings = Fixtures.readings(TIMELINE, new float[] {0, 1}, new float[] {2, 3});
    Windows one = Windows.cut(readings, new int[] {2}, 1, DailyProfile.of(readings), 0);
    assertThat(one.value(0, 1, 0, 1)).isEqualTo(3);
    assertThatThrownBy(() -> one.value(0, 0, 1, 1)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> one.isFresh(0, 0, 1)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> one.value(1, -1, 0, 1)).isInstanceOf(IndexOutOfBoundsException.class);
  }
}
