package roadcast.models.internal.communities.estimates;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Readings;
import roadcast.models.EstimateSource;
import roadcast.models.internal.communities.CorrelationAnalysis;
import roadcast.models.internal.communities.Grouping;
import roadcast.models.internal.communities.InfomapSpec;
import roadcast.models.internal.communities.Planted;

class EstimationTest {
  private static final int TRAINING = 14 * Planted.DAY;

  private static EstimateErrors pooled(List<Estimation.Tested> links, EstimateSource source) {
    return links.stream()
        .map(link -> link.errors(source))
        .reduce(EstimateErrors.NONE, EstimateErrors::plus);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCommunityTellsMoreThanTheClockAndNoLinkReadsItself(boolean departures) {
    float[][] speeds = Planted.speeds(16);
    for (int t = 0; t < speeds.length; t += 7) {
      speeds[t][t % Planted.LINKS] = Float.NaN;
    }
    Readings all = Planted.readings(speeds);
    CorrelationAnalysis analysis = Planted.analyse(all.slice(0, TRAINING), InfomapSpec.DEFAULTS);
    Grouping grouping = analysis.group(0, 2);
    Estimation estimation =
        new Estimation(
            all.slice(0, TRAINING),
            all.slice(TRAINING - 1, TRAINING),
            analysis,
            grouping,
            new EstimateSettings(true, departures, 150, 10, null),
            0,
            2);
    Estimation.Test test = estimation.test(all.slice(TRAINING, all.steps()));

    assertThat(test.times()).hasSize(2 * 14 * 12);
    assertThat(test.links())
        .hasSize(32)
        .noneMatch(each -> grouping.monitorOf(each.link()) == each.link());
    assertThat(test.sample()).hasSize(10);
    assertThat(pooled(test.sample(), EstimateSource.COMMUNITY).rmse())
        .isLessThan(0.9 * pooled(test.sample(), EstimateSource.HISTORICAL_AVERAGE).rmse());
    assertThat(pooled(test.sample(), EstimateSource.NETWORK).rmse())
        .isLessThan(0.95 * pooled(test.sample(), EstimateSource.HISTORICAL_AVERAGE).rmse());
    for (EstimateSource source : EstimateSource.values()) {
      assertThat(pooled(test.sample(), source).coverage()).as("%s", source).isBetween(84.0, 95.0);
    }

    Estimation.Tested one = test.sample().get(0);
    for (int t = TRAINING; t < speeds.length; t++) {
      speeds[t][one.link()] = 1;
    }
    Estimation.Tested blind =
        estimation.test(Planted.readings(speeds).slice(TRAINING, all.steps())).sample().get(0);
    for (EstimateSource source : EstimateSource.values()) {
      assertThat(blind.estimates().get(source).mean())
          .isEqualTo(one.estimates().get(source).mean());
    }
  }

  /** Only the first {@code varying} links vary, and a group's links move at the same time. */
  private static Estimation.Test simultaneous(int varying) {
    float[][] speeds = Planted.speeds(16, link -> 0);
    for (float[] step : speeds) {
      for (int link = varying; link < step.length; link++) {
        step[link] = link % 2 == 0 ? Float.NaN : 30;
      }
    }
    Readings all = Planted.readings(speeds);
    InfomapSpec usual = InfomapSpec.DEFAULTS;
    CorrelationAnalysis analysis =
        Planted.analyse(
            all.slice(0, TRAINING),
            new InfomapSpec(
                usual.days(),
                usual.hours(),
                usual.detrend(),
                usual.trend(),
                true,
                usual.lag(),
                90,
                0.6,
                1,
                2));
    return new Estimation(
            all.slice(0, TRAINING),
            all.slice(TRAINING - 1, TRAINING),
            analysis,
            analysis.group(0, 2),
            new EstimateSettings(true, true, 80, 16, null),
            0,
            2)
        .test(all.slice(TRAINING, all.steps()));
  }

  /** Eight monitors reach every group, and eight random links miss one in three. */
  @Test
  void chosenMonitorsBeatRandomOnesWhichBeatTheClock() {
    Estimation.Test test = simultaneous(Planted.LINKS);
    double clock = pooled(test.sample(), EstimateSource.HISTORICAL_AVERAGE).rmse();
    double chosen = pooled(test.sample(), EstimateSource.BEST_MONITOR).rmse();
    assertThat(test.monitors()).isEqualTo(8);
    assertThat(chosen).isLessThan(0.5 * clock);
    assertThat(pooled(test.sample(), EstimateSource.RANDOM_MONITORS).rmse())
        .isBetween(1.1 * chosen, 0.9 * clock);
  }

  @Test
  void silentAndConstantLinksAreNeitherCountedNorDrawn() {
    Estimation.Test test = simultaneous(5);
    assertThat(test.monitors()).isEqualTo(1);
    assertThat(test.sample())
        .hasSize(4)
        .allSatisfy(
            link ->
                assertThat(link.errors(EstimateSource.RANDOM_MONITORS).rmse())
                    .isLessThan(0.7 * link.errors(EstimateSource.HISTORICAL_AVERAGE).rmse()));
  }
}
