package roadcast.benchmarks.internal.breakdown;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.training.Scores;
import roadcast.training.internal.scoring.PooledScores;

/**
 * One run's errors, broken down.
 *
 * @param conditions those that could be scored
 * @param forecastMillis on the clock, for one origin of the whole network, in batches
 * @param originErrors the sum of absolute errors at each origin, over {@code originTargets} targets
 * @param originSquares the same for squared errors
 * @param hourMae by the target's hour of the day
 * @param parts the part with the largest share in each node
 * @param holidays the days of the condition of that name, as ISO writes them; null without it
 */
public record ErrorBreakdown(
    Map<Condition, Scores> conditions,
    Map<Measure, Measure.Ratio> measures,
    double forecastMillis,
    List<Double> originErrors,
    List<Double> originSquares,
    List<Long> originTargets,
    List<Double> hourMae,
    List<Double> nodeMae,
    List<Integer> parts,
    Traces traces,
    @Nullable List<String> holidays) {
  public ErrorBreakdown {
    conditions = Collections.unmodifiableMap(new TreeMap<>(conditions));
    measures = Collections.unmodifiableMap(new TreeMap<>(measures));
    originErrors = List.copyOf(originErrors);
    originSquares = List.copyOf(originSquares);
    originTargets = List.copyOf(originTargets);
    hourMae = List.copyOf(hourMae);
    nodeMae = List.copyOf(nodeMae);
    parts = List.copyOf(parts);
    holidays = holidays == null ? null : List.copyOf(holidays);
  }

  /** NaN if it was not measured. */
  public double measure(Measure measure) {
    Measure.Ratio ratio = measures.get(measure);
    return ratio == null ? Double.NaN : ratio.value();
  }

  /** Those of several folds as one. Hours, nodes, parts and traces are the last fold's. */
  public static ErrorBreakdown pooled(List<ErrorBreakdown> folds) {
    ErrorBreakdown last = folds.get(folds.size() - 1);
    Map<Condition, Scores> conditions = new EnumMap<>(Condition.class);
    for (Condition condition : last.conditions.keySet()) {
      conditions.put(
          condition,
          PooledScores.of(
              folds.stream()
                  .flatMap(fold -> Stream.ofNullable(fold.conditions.get(condition)))
                  .toList()));
    }
    Map<Measure, Measure.Ratio> measures = new EnumMap<>(Measure.class);
    for (ErrorBreakdown fold : folds) {
      fold.measures.forEach((each, ratio) -> measures.merge(each, ratio, Measure.Ratio::plus));
    }
    return new ErrorBreakdown(
        conditions,
        measures,
        folds.stream().mapToDouble(ErrorBreakdown::forecastMillis).sum() / folds.size(),
        joined(folds, ErrorBreakdown::originErrors),
        joined(folds, ErrorBreakdown::originSquares),
        joined(folds, ErrorBreakdown::originTargets),
        last.hourMae,
        last.nodeMae,
        last.parts,
        last.traces,
        last.holidays == null
            ? null
            : joined(folds, fold -> Objects.requireNonNullElse(fold.holidays, List.<String>of()))
                .stream()
                .distinct()
                .toList());
  }

  private static <T> List<T> joined(
      List<ErrorBreakdown> folds, Function<ErrorBreakdown, List<T>> list) {
    return folds.stream().map(list).flatMap(List::stream).toList();
  }
}
