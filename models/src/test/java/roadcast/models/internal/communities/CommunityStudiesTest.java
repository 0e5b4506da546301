package roadcast.models.internal.communities;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import roadcast.models.CommunityStudy;

class CommunityStudiesTest {
  /** Of four links, the first two share a disturbance at some steps. */
  private static CommunityStudies study(CommunityStudy kind, IntPredicate coupled) {
    SplittableRandom random = new SplittableRandom(0);
    float[][] speeds = new float[5 * Planted.DAY][4];
    for (int t = 0; t < speeds.length; t++) {
      double shared = coupled.test(t) ? 8 * random.nextGaussian() : 0;
      for (int link = 0; link < 4; link++) {
        speeds[t][link] = (float) (60 + (link < 2 ? shared : 0) + 0.5 * random.nextGaussian());
      }
    }
    InfomapSpec spec = InfomapSpec.DEFAULTS.withPairs(InfomapSpec.DEFAULTS.lag(), 90, 0.6);
    return CommunityStudies.of(
        kind, Planted.analyse(Planted.readings(speeds), spec), StudySettings.DEFAULTS, 0, 2);
  }

  /** The trend's window carries the morning until 10:00, so the second case is not looked at. */
  @Test
  void aMorningsPairDoesNotEchoThroughTheDay() {
    List<CommunityStudies.Case> cases =
        study(
                CommunityStudy.TIME_OF_DAY,
                t -> t % Planted.DAY >= 7 * 12 && t % Planted.DAY < 9 * 12)
            .cases();
    assertThat(cases.get(0).grouping().members(0)).containsExactly(0, 1);
    assertThat(cases.subList(2, 6)).extracting(CommunityStudies.Case::pairs).containsOnly(0);
  }

  /** Link 0 moves with link 1 on Mondays, and with {@code onTuesdays} on Tuesdays. */
  private static CommunityStudies weekdays(int onTuesdays) {
    SplittableRandom random = new SplittableRandom(0);
    float[][] speeds = new float[100 * Planted.DAY][4];
    for (int t = 0; t < speeds.length; t++) {
      int partner = t / Planted.DAY % 7 == 1 ? onTuesdays : 1;
      double[] shared = {4 * random.nextGaussian(), 4 * random.nextGaussian()};
      for (int link = 0; link < 4; link++) {
        speeds[t][link] = (float) (60 + shared[link == 0 || link == partner ? 0 : 1]);
      }
    }
    InfomapSpec usual = InfomapSpec.DEFAULTS;
    InfomapSpec spec =
        new InfomapSpec(
            List.of(DayOfWeek.MONDAY, DayOfWeek.TUESDAY),
            usual.hours(),
            usual.detrend(),
            usual.trend(),
            true,
            usual.lag(),
            90,
            0.25,
            1,
            1);
    return CommunityStudies.of(
        CommunityStudy.WEEKDAY,
        Planted.analyse(Planted.readings(speeds), spec),
        new StudySettings(List.of(), usual.trend(), List.of(90.0, 95.0), 19),
        0,
        1);
  }

  @Test
  void weekdaysAreJudgedAgainstDaysDealtAtRandom() {
    assertThat(weekdays(1).chanceOfLessAgreement()).isGreaterThan(0.5);
    assertThat(weekdays(2).chanceOfLessAgreement()).isEqualTo(0.05);
  }

  @Test
  void lagsGainBeyondChanceOnlyWhereLinksFollowEachOther() {
    assertThat(lags(0).gain()).isLessThan(1);
    assertThat(lags(3).gain()).isGreaterThan(2 * lags(3).gainByChance());
    assertThat(lags(3).atBest()[1]).isGreaterThan(0.9);
  }

  private static LagComparison lags(int delay) {
    double[] noise = new SplittableRandom(0).doubles(5L * Planted.DAY + delay, 50, 60).toArray();
    float[][] speeds = new float[5 * Planted.DAY][];
    Arrays.setAll(speeds, t -> new float[] {(float) noise[t + delay], (float) noise[t]});
    return LagComparison.of(
        Planted.analyse(Planted.readings(speeds), InfomapSpec.DEFAULTS).residuals(), 0, 1);
  }

  @Test
  void casesWithoutPairsAreNotCompared() {
    CommunityStudies two = study(CommunityStudy.WEEKDAY, t -> t < 2 * Planted.DAY);
    assertThat(two.cases())
        .map(CommunityStudies.Case::blank)
        .containsExactly(false, false, true, true, true);
    assertThat(two.agreement()).isEqualTo(1);
    assertThat(two.together()).containsExactly(List.of(0, 1));

    CommunityStudies one = study(CommunityStudy.WEEKDAY, t -> t < Planted.DAY);
    assertThat(one.agreement()).isNaN();
    assertThat(one.together()).isEmpty();
    assertThat(one.cases().get(3).agreement(one.cases().get(4).grouping())).isNaN();
  }
}
