package roadcast.models.internal.partition.fuzzy;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Two windows of four steps, without warping. */
class NodeWindowsTest {
  private static final float[] ONES = {1, 1, 1, 1, 1, 1, 1, 1};

  private static NodeWindows windows(float[]... features) {
    return new NodeWindows(features, new int[] {0, 4}, 4);
  }

  private static double distance(NodeWindows a, NodeWindows b) {
    return a.distance(b, new Dtw(4, 2, 0));
  }

  @Test
  void averagesTheWindowsOfScaledResiduals() {
    NodeWindows large = windows(new float[] {-9, 9, 9, 9, -9, -9, 9, 9});
    assertThat(distance(large, windows(ONES))).isEqualTo((2 + 4) / 2.0);
  }

  @Test
  void addsTheFeaturesEachInItsOwnUnit() {
    NodeWindows two = windows(ONES, new float[] {-500, 500, 500, 500, 500, 500, 500, 500});
    assertThat(distance(two, windows(ONES, ONES))).isEqualTo(1);
  }

  @Test
  void fillsAGapFromWithinItsWindow() {
    NodeWindows gaps = windows(new float[] {-2, NaN, 2, NaN, NaN, -2, NaN, 2});
    assertThat(distance(gaps, windows(new float[] {-1, -1, 1, 1, -1, -1, -1, 1}))).isZero();
  }

  @Test
  void leavesOutWindowsThatAreMostlyMissing() {
    NodeWindows early = windows(new float[] {-1, 1, 1, 1, 70, NaN, NaN, NaN});
    NodeWindows late = windows(new float[] {NaN, NaN, NaN, NaN, 1, 1, 1, 1});
    assertThat(distance(early, windows(ONES))).isEqualTo(2);
    assertThat(distance(early, late)).isNaN();
  }
}
