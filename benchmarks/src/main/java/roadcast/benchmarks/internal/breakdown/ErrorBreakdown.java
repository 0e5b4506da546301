package roadcast.benchmarks.internal.breakdown;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import roadcast.training.Scores;

/**
 * One run's errors, broken down.
 *
 * @param conditions those that could be scored
 * @param forecastMillis on the clock, for one origin of the whole network, in batches
 * @param originErrors the sum of absolute errors at each origin, over {@code originTargets} targets
 * @param hourMae by the target's hour of the day
 * @param parts the part with the largest share in each node
 * @param holidays the days of the condition of that name, as ISO writes them; null without it
 */
public record ErrorBreakdown(
    Map<Condition, Scores> conditions,
    double forecastMillis,
    List<Double> originErrors,
    List<Long> originTargets,
    List<Double> hourMae,
    List<Double> nodeMae,
    List<Integer> parts,
    List<PackedSeries> traces,
    @Nullable List<String> holidays) {
  public ErrorBreakdown {
    conditions = Collections.unmodifiableMap(new TreeMap<>(conditions));
    originErrors = List.copyOf(originErrors);
    originTargets = List.copyOf(originTargets);
    hourMae = List.copyOf(hourMae);
    nodeMae = List.copyOf(nodeMae);
    parts = List.copyOf(parts);
    traces = List.copyOf(traces);
    holidays = holidays == null ? null : List.copyOf(holidays);
  }
}
