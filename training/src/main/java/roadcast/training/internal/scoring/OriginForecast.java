package roadcast.training.internal.scoring;

import java.util.List;

/**
 * A run's forecasts from one origin.
 *
 * @param targets the ranked one first
 * @param names those of the targets; none if the run has only one
 * @param unknown the nodes of the readings that the run lacks, as {@code absent} are the converse
 */
public record OriginForecast(
    List<TargetForecast> targets, List<String> names, List<String> unknown, List<String> absent) {
  public TargetForecast ranked() {
    return targets.get(0);
  }
}
