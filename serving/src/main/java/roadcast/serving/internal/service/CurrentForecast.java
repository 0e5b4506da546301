package roadcast.serving.internal.service;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.feed.ReadingHistory;
import roadcast.training.PointForecast;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.scoring.ForecastRows;
import roadcast.training.internal.scoring.OriginForecast;
import roadcast.training.internal.scoring.TargetForecast;

/**
 * The forecast from the end of a history, which keeps the text of the answers that are asked for.
 */
public final class CurrentForecast {
  private static final int MOST_ANSWERS = 4;

  /**
   * Which rows are wanted.
   *
   * @param nodes empty for all
   */
  public record Query(List<String> nodes, List<Double> levels, PointForecast point) {}

  private final OriginForecast forecast;
  private final List<String> warnings;
  private final Map<String, Integer> positions = new HashMap<>();

  /** [target][node]. */
  private final @Nullable LocalDateTime[][] lastObserved;

  private final Map<Query, byte[]> answers = new ConcurrentHashMap<>();

  CurrentForecast(OriginForecast forecast, ReadingHistory history, List<String> warnings) {
    this.forecast = forecast;
    this.warnings = new ArrayList<>(warnings);
    forecast.ranked().nodes().forEach(node -> positions.put(node, positions.size()));
    lastObserved = new LocalDateTime[forecast.targets().size()][positions.size()];
    for (int target = 0; target < lastObserved.length; target++) {
      for (int node = 0; node < positions.size(); node++) {
        OptionalLong step = history.lastObserved(target, node);
        lastObserved[target][node] = step.isEmpty() ? null : history.grid().time(step.getAsLong());
      }
    }
  }

  public TargetForecast ranked() {
    return forecast.ranked();
  }

  /** What its readings or covariates lacked. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Adds one, before it is shared. */
  CurrentForecast warning(String more) {
    warnings.add(more);
    return this;
  }

  public boolean has(String node) {
    return positions.containsKey(node);
  }

  /** The rows, as {@code forecast --json} prints them. */
  public byte[] json(Query query) {
    if (!query.nodes().isEmpty()) {
      return write(query);
    }
    if (answers.size() > MOST_ANSWERS) {
      answers.clear();
    }
    return answers.computeIfAbsent(query, this::write);
  }

  private byte[] write(Query query) {
    List<String> unknown = query.nodes().stream().filter(node -> !has(node)).toList();
    if (!unknown.isEmpty()) {
      throw new BadInputException(
          "nodes",
          "the run has no node " + Words.some(unknown),
          "Choose from " + Words.some(ranked().nodes()));
    }
    int[] nodes =
        query.nodes().isEmpty()
            ? IntStream.range(0, positions.size()).toArray()
            : query.nodes().stream().mapToInt(positions::get).distinct().toArray();
    ForecastRows rows = new ForecastRows(forecast, query.point(), query.levels());
    try {
      return Mappers.JSON.writeValueAsBytes(
          rows.of(nodes, (target, node) -> lastObserved[target][node]));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
