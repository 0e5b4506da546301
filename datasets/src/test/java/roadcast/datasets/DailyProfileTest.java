package roadcast.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class DailyProfileTest {
  private static final float NAN = Float.NaN;

  /** Three slots a day, starting in the second. */
  private static final Timeline TIMELINE =
      Timeline.of(Fixtures.MONDAY.plusHours(8), Duration.ofHours(8));

  @Test
  void gapsTakeTheNodesMeanAndSilentNodesTheNetworksProfile() {
    DailyProfile profile =
        DailyProfile.of(
            Fixtures.readings(
                TIMELINE,
                new float[] {1, 8, NAN, 3},
                new float[] {8, 2, 7, NAN},
                new float[] {NAN, NAN, NAN, NAN}));
    assertThat(profile.toArray()).containsExactly(4, 2, 8, 7, 8, 2, 7, 4, 5);
    assertThat(profile.select(new int[] {2, 0}).toArray()).containsExactly(7, 4, 5, 4, 2, 8);
    assertThat(DailyProfile.of(1, 3, profile.toArray()).mean(0, 1, 2)).isEqualTo(2);
  }

  @Test
  void noIndexReachesAnotherNodesOrFeaturesMeans() {
    DailyProfile profile = DailyProfile.of(2, 2, new float[] {1, 2, 3, 4, 5, 6, 7, 8});
    assertThat(profile.mean(1, 0, 1)).isEqualTo(6);
    assertThatThrownBy(() -> profile.mean(0, 0, 2)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> profile.mean(0, 2, 0)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> DailyProfile.of(1, 3, profile.toArray()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("8 means do not fit 1 feature at 3 nodes");
  }

  @Test
  void withoutAnyReadingItIsZero() {
    assertThat(DailyProfile.of(Fixtures.readings(TIMELINE, new float[] {NAN})).toArray())
        .containsExactly(0, 0, 0);
  }
}
