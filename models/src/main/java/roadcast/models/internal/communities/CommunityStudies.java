package roadcast.models.internal.communities;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Seeds;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;
import roadcast.models.CommunityStudy;

/**
 * The communities found again under several conditions.
 *
 * @param spec what decides the cases' strong pairs, but for the percentiles of a study by threshold
 * @param shuffled the agreements of a study by weekday on days dealt at random, in ascending order
 */
public record CommunityStudies(
    CommunityStudy kind, InfomapSpec spec, List<Case> cases, List<Double> shuffled) {
  private static final long SHUFFLE_STREAM = 5;

  /** One condition's result. */
  public record Case(String name, float threshold, int pairs, Grouping grouping) {
    /** Whether every link stands alone. Two such cases would agree perfectly, on nothing. */
    public boolean blank() {
      return grouping.alone() == grouping.communities();
    }

    /** The adjusted Rand index with other communities; NaN if it is blank. */
    public double agreement(Grouping other) {
      return blank()
          ? Double.NaN
          : GroupingAgreement.adjustedRand(grouping.labels(), other.labels());
    }
  }

  private record Search(InfomapSpec spec, long seed, int threads) {
    Case on(String name, Residuals residuals) {
      return of(name, StrongPairs.of(residuals, Correlations.of(residuals, threads), spec));
    }

    Case of(String name, StrongPairs pairs) {
      Grouping grouping = Grouping.of(pairs, spec.trials(), seed, threads);
      return new Case(name, pairs.threshold(), pairs.graph().edges(), grouping);
    }
  }

  public static CommunityStudies of(
      CommunityStudy kind,
      CorrelationAnalysis whole,
      StudySettings settings,
      long seed,
      int threads) {
    InfomapSpec given = whole.spec();
    InfomapSpec spec =
        kind == CommunityStudy.THRESHOLD
            ? given.withPairs(given.lag(), given.percentile(), null)
            : given;
    Search search = new Search(spec, seed, threads);
    return new CommunityStudies(
        kind,
        spec,
        switch (kind) {
          case WEEKDAY -> byWeekday(whole.residuals(), search);
          case TIME_OF_DAY ->
              byTimeOfDay(whole.detrender().withPeriodicPart(), settings.period(), search);
          case THRESHOLD ->
              settings.percentiles().stream().map(p -> above(p, whole, search)).toList();
        },
        kind == CommunityStudy.WEEKDAY ? shuffled(whole.detrender(), settings, search) : List.of());
  }

  /** What sampling alone leaves of the agreement, as such groups differ in no weekday. */
  private static List<Double> shuffled(Detrender days, StudySettings settings, Search search) {
    SplittableRandom random = new SplittableRandom(Seeds.derive(search.seed(), SHUFFLE_STREAM));
    List<Double> agreements = new ArrayList<>();
    for (int i = 0; i < Objects.requireNonNullElse(settings.shuffles(), 0); i++) {
      List<Case> cases = byWeekday(days.shuffled(random), search);
      agreements.add(
          new CommunityStudies(CommunityStudy.WEEKDAY, search.spec(), cases, List.of())
              .agreement());
    }
    return agreements.stream().filter(Double::isFinite).sorted().toList();
  }

  /** The one-sided p-value of the weekdays' agreeing less than days dealt at random do. */
  public double chanceOfLessAgreement() {
    // The same groups in another order differ by rounding alone.
    double own = agreement() + 1e-9;
    return (1.0 + (double) shuffled.stream().filter(each -> each <= own).count())
        / (1 + shuffled.size());
  }

  private static List<Case> byWeekday(Residuals all, Search search) {
    Require.that(
        all.weekdays().size() > 1,
        "communities.days",
        "the study by weekday has only "
            + AnalysedHours.name(all.weekdays().get(0))
            + " to compare",
        "Add weekdays to it, or leave that study out");
    return IntStream.range(0, all.weekdays().size())
        .mapToObj(i -> search.on(AnalysedHours.name(all.weekdays().get(i)), all.weekday(i)))
        .toList();
  }

  /** The last period also takes what is left over. */
  private static List<Case> byTimeOfDay(Residuals all, TimeSpan period, Search search) {
    long steps = period.duration().toSeconds() / all.seconds();
    int fewest = all.lags() + Residuals.FEWEST_STEPS;
    Require.that(
        steps >= fewest && 2 * steps <= all.steps(),
        "communities.period",
        String.format(
            "the residuals, from %s to %s, do not hold two periods of %s with at least %s each",
            all.clock(0), all.clock(all.steps()), period, Words.count(fewest, "step")),
        2 * fewest > all.steps()
            ? "Widen communities.hours, or leave the study by time of day out"
            : String.format(
                "Give a length from %s to %s",
                Words.duration(Duration.ofSeconds(fewest * all.seconds())),
                Words.duration(Duration.ofSeconds(all.steps() / 2 * all.seconds()))));
    int length = (int) steps;
    int periods = all.steps() / length;
    return IntStream.range(0, periods)
        .mapToObj(i -> all.period(i * length, i == periods - 1 ? all.steps() : (i + 1) * length))
        .map(part -> search.on(part.clock(0) + "-" + part.clock(part.steps()), part))
        .toList();
  }

  private static Case above(double percentile, CorrelationAnalysis whole, Search search) {
    InfomapSpec spec = whole.spec().withPairs(whole.spec().lag(), percentile, null);
    return search.of(
        "Percentile " + Words.number(percentile),
        StrongPairs.of(whole.residuals(), whole.correlations(), spec, false));
  }

  private List<int[]> compared() {
    return cases.stream()
        .filter(each -> !each.blank())
        .map(each -> each.grouping().labels())
        .toList();
  }

  /** The mean adjusted Rand index among the cases that are not blank; NaN for fewer than two. */
  public double agreement() {
    List<int[]> labels = compared();
    return IntStream.range(0, labels.size())
        .boxed()
        .flatMapToDouble(
            one ->
                IntStream.range(0, one)
                    .mapToDouble(
                        other ->
                            GroupingAgreement.adjustedRand(labels.get(one), labels.get(other))))
        .average()
        .orElse(Double.NaN);
  }

  /** The groups of links that share a community in all those cases, largest first. */
  public List<List<Integer>> together() {
    List<int[]> labels = compared();
    return labels.size() < 2 ? List.of() : GroupingAgreement.together(labels);
  }
}
