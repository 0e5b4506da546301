package roadcast.models.internal.communities;

import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.CommunityStudy;

/**
 * The studies to make.
 *
 * @param period the length of each time of day
 * @param percentiles the thresholds to compare
 * @param shuffles how often the study by weekday is repeated on days dealt at random
 */
public record StudySettings(
    List<CommunityStudy> studies,
    TimeSpan period,
    List<Double> percentiles,
    @Nullable Integer shuffles) {
  public static final StudySettings DEFAULTS =
      new StudySettings(
          List.of(),
          new TimeSpan(2, TimeSpan.Unit.HOURS),
          List.of(80.0, 90.0, 95.0, 98.0, 99.0),
          null);

  public StudySettings {
    if (shuffles != null) {
      Require.between("shuffles", shuffles, 1, 1_000);
    }
    studies = studies.stream().distinct().toList();
    percentiles = percentiles.stream().distinct().sorted().toList();
    percentiles.forEach(value -> InfomapSpec.requirePercentile("percentiles", value));
    Require.that(
        percentiles.size() > 1,
        "percentiles",
        "there is nothing to compare",
        "Give two or more, as in [90, 95, 99]");
  }
}
