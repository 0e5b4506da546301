package roadcast.training.internal.scoring;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.training.IntervalScores;
import roadcast.training.Scores;

/** Scores of separate periods as one, as if their errors had been summed and divided once. */
public final class PooledScores {
  private PooledScores() {}

  public static Scores of(List<Scores> periods) {
    return new Scores(
        IntStream.range(0, periods.get(0).steps().size())
            .mapToObj(step -> atStep(periods.stream().map(each -> each.steps().get(step)).toList()))
            .toList(),
        overall(periods.stream().map(Scores::all).toList()));
  }

  private static Scores.AtStep atStep(List<Scores.AtStep> periods) {
    Scores.Overall all =
        overall(
            periods.stream()
                .map(
                    at ->
                        new Scores.Overall(
                            at.mae(), at.rmse(), at.mape(), at.count(), at.zeroTargets()))
                .toList());
    return new Scores.AtStep(
        periods.get(0).step(), all.mae(), all.rmse(), all.mape(), all.count(), all.zeroTargets());
  }

  public static Scores.Overall overall(List<Scores.Overall> periods) {
    return periods.size() == 1
        ? periods.get(0)
        : new Scores.Overall(
            mean(periods, Scores.Overall::mae, Scores.Overall::count),
            Math.sqrt(mean(periods, each -> each.rmse() * each.rmse(), Scores.Overall::count)),
            mean(periods, Scores.Overall::mape, each -> each.count() - each.zeroTargets()),
            periods.stream().mapToLong(Scores.Overall::count).sum(),
            periods.stream().mapToLong(Scores.Overall::zeroTargets).sum());
  }

  /** The worst node is the worst of any period, and the other nodes are left out. */
  public static IntervalScores intervals(List<IntervalScores> periods) {
    List<IntervalScores.ByState> states =
        periods.stream().flatMap(each -> Stream.ofNullable(each.byState())).toList();
    return new IntervalScores(
        periods.get(0).level(),
        coverage(periods, IntervalScores::all),
        coverage(periods, IntervalScores::peak),
        states.size() < periods.size()
            ? null
            : new IntervalScores.ByState(
                coverage(states, IntervalScores.ByState::free),
                coverage(states, IntervalScores.ByState::slowing),
                coverage(states, IntervalScores.ByState::congested),
                coverage(states, IntervalScores.ByState::onset)),
        periods.stream()
            .flatMap(each -> Stream.ofNullable(each.worstNode()))
            .min(Comparator.comparingDouble(IntervalScores.AtNode::coverage))
            .orElse(null),
        List.of());
  }

  private static <T> IntervalScores.Coverage coverage(
      List<T> periods, Function<T, IntervalScores.Coverage> part) {
    List<IntervalScores.Coverage> parts = periods.stream().map(part).toList();
    return new IntervalScores.Coverage(
        mean(parts, IntervalScores.Coverage::coverage, IntervalScores.Coverage::count),
        mean(parts, IntervalScores.Coverage::width, IntervalScores.Coverage::count),
        parts.stream().mapToLong(IntervalScores.Coverage::count).sum());
  }

  private static <T> double mean(List<T> all, ToDoubleFunction<T> figure, ToLongFunction<T> count) {
    return all.stream()
            .filter(each -> count.applyAsLong(each) > 0)
            .mapToDouble(each -> figure.applyAsDouble(each) * (double) count.applyAsLong(each))
            .sum()
        / (double) all.stream().mapToLong(count).sum();
  }
}
