package roadcast.models.internal.communities;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.internal.Require;
import roadcast.datasets.internal.Span;
import roadcast.datasets.internal.Words;

/** The communities found again under several conditions. */
public record Study(Kind kind, List<Case> cases) {
  /** What differs between the cases. */
  public enum Kind {
    WEEKDAY,
    TIME_OF_DAY,
    THRESHOLD
  }

  /** One condition's result. */
  public record Case(String name, float threshold, int pairs, Grouping grouping) {}

  private record Search(InfomapSpec spec, long seed, int threads) {
    Case on(String name, Residuals residuals) {
      return of(name, StrongPairs.of(residuals, Correlations.of(residuals, threads), spec));
    }

    Case of(String name, StrongPairs pairs) {
      Grouping grouping = Grouping.of(pairs, spec.trials(), seed, threads);
      return new Case(name, pairs.threshold(), pairs.graph().edges(), grouping);
    }
  }

  public static Study of(
      Kind kind, Analysis whole, StudySettings settings, long seed, int threads) {
    Search search = new Search(whole.spec(), seed, threads);
    return new Study(
        kind,
        switch (kind) {
          case WEEKDAY -> byWeekday(whole.residuals(), search);
          case TIME_OF_DAY -> byTimeOfDay(whole.residuals(), settings.period(), search);
          case THRESHOLD ->
              settings.percentiles().stream().map(p -> above(p, whole, search)).toList();
        });
  }

  private static List<Case> byWeekday(Residuals all, Search search) {
    Require.that(
        all.weekdays().size() > 1,
        "communities.days",
        "the study by weekday has only " + Schedule.name(all.weekdays().get(0)) + " to compare",
        "Add weekdays to it, or leave that study out");
    return IntStream.range(0, all.weekdays().size())
        .mapToObj(i -> search.on(Schedule.name(all.weekdays().get(i)), all.weekday(i)))
        .toList();
  }

  /** The last period also takes what is left over. */
  private static List<Case> byTimeOfDay(Residuals all, Span period, Search search) {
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
                Span.describe(Duration.ofSeconds(fewest * all.seconds())),
                Span.describe(Duration.ofSeconds(all.steps() / 2 * all.seconds()))));
    int length = (int) steps;
    int periods = all.steps() / length;
    return IntStream.range(0, periods)
        .mapToObj(i -> all.period(i * length, i == periods - 1 ? all.steps() : (i + 1) * length))
        .map(part -> search.on(part.clock(0) + "-" + part.clock(part.steps()), part))
        .toList();
  }

  private static Case above(double percentile, Analysis whole, Search search) {
    InfomapSpec spec = whole.spec().withPairs(whole.spec().lag(), percentile, null);
    return search.of(
        "Percentile " + Words.number(percentile),
        StrongPairs.of(whole.residuals(), whole.correlations(), spec, false));
  }

  /** The adjusted Rand index of two cases. */
  public double agreement(int one, int other) {
    return Agreement.adjustedRand(
        cases.get(one).grouping().labels(), cases.get(other).grouping().labels());
  }

  /** Its mean over all pairs of cases. */
  public double agreement() {
    return IntStream.range(0, cases.size())
        .boxed()
        .flatMapToDouble(one -> IntStream.range(0, one).mapToDouble(other -> agreement(one, other)))
        .average()
        .orElseThrow();
  }

  /** The groups of links that share a community in every case, largest first. */
  public List<List<Integer>> together() {
    return Agreement.together(cases.stream().map(each -> each.grouping().labels()).toList());
  }
}
