package roadcast.models.internal.communities.estimates;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Readings;
import roadcast.models.internal.communities.Analysis;
import roadcast.models.internal.communities.Grouping;
import roadcast.models.internal.communities.InfomapSpec;
import roadcast.models.internal.communities.Planted;

class EstimationTest {
  private static final int TRAINING = 14 * Planted.DAY;

  private static Errors pooled(List<Estimation.Tested> links, Source source) {
    return links.stream().map(link -> link.errors(source)).reduce(Errors.NONE, Errors::plus);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCommunityTellsMoreThanTheClockAndNoLinkReadsItself(boolean departures) {
    float[][] speeds = Planted.speeds(16);
    for (int t = 0; t < speeds.length; t += 7) {
      speeds[t][t % Planted.LINKS] = Float.NaN;
    }
    Readings all = Planted.readings(speeds);
    Analysis analysis = Planted.analyse(all.slice(0, TRAINING), InfomapSpec.DEFAULTS);
    Grouping grouping = analysis.group(0, 2);
    Estimation estimation =
        new Estimation(
            all.slice(0, TRAINING),
            analysis,
            grouping,
            new EstimateSettings(true, departures, 150, 10),
            0,
            2);
    Estimation.Test test = estimation.test(all.slice(TRAINING, all.steps()));

    assertThat(test.times()).hasSize(2 * 14 * 12);
    assertThat(test.links())
        .hasSize(32)
        .noneMatch(each -> grouping.monitorOf(each.link()) == each.link());
    assertThat(test.sample()).hasSize(10);
    assertThat(pooled(test.sample(), Source.COMMUNITY).rmse())
        .isLessThan(0.9 * pooled(test.sample(), Source.HISTORICAL_AVERAGE).rmse());
    for (Source source : Source.values()) {
      assertThat(pooled(test.sample(), source).coverage()).as("%s", source).isBetween(84.0, 95.0);
    }

    Estimation.Tested one = test.sample().get(0);
    for (int t = TRAINING; t < speeds.length; t++) {
      speeds[t][one.link()] = 1;
    }
    Estimation.Tested blind =
        estimation.test(Planted.readings(speeds).slice(TRAINING, all.steps())).sample().get(0);
    for (Source source : Source.values()) {
      assertThat(blind.estimates().get(source).mean())
          .isEqualTo(one.estimates().get(source).mean());
    }
  }
}
