package roadcast.training.internal.scoring;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.training.PointForecast;
import roadcast.training.internal.intervals.Intervals;

/**
 * Forecasts as the rows that {@code forecast} prints: by target, then by step, and then by node.
 */
public record ForecastRows(OriginForecast forecast, PointForecast point, List<Double> levels) {
  /** One level has {@code lower} and {@code upper}, and several have {@code bounds} by name. */
  public record ForecastRow(
      LocalDateTime time,
      String node,
      int step,
      float forecast,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Float lower,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Float upper,
      @JsonAnyGetter Map<String, Float> bounds,
      @Nullable LocalDateTime lastObserved,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String target) {
    public String csv() {
      List<@Nullable Object> cells = new ArrayList<>(List.of(time, node, step, forecast));
      cells.addAll(lower == null ? bounds.values() : Arrays.asList(lower, upper));
      cells.add(lastObserved);
      if (target != null) {
        cells.add(target);
      }
      return CsvFields.row(cells.toArray());
    }
  }

  public ForecastRows {
    // A level that validation was too short for is refused before any row is made.
    forecast.targets().forEach(own -> levels.forEach(own::bounds));
  }

  /** Gives the time of the last reading of a target at a node. */
  @FunctionalInterface
  public interface LastObserved {
    @Nullable LocalDateTime at(int target, int node);
  }

  private List<String> boundColumns() {
    return levels.stream()
        .map(level -> Intervals.suffix(level, levels))
        .flatMap(suffix -> Stream.of("lower" + suffix, "upper" + suffix))
        .toList();
  }

  /** The first line of their CSV. */
  public String header() {
    return "time,node,step,forecast"
        + boundColumns().stream().map(column -> "," + column).collect(Collectors.joining())
        + (forecast.names().isEmpty() ? ",last_observed" : ",last_observed,target");
  }

  /** Those of all nodes. */
  public Iterator<ForecastRow> all() {
    return of(
        IntStream.range(0, forecast.ranked().nodes().size()).toArray(),
        (target, node) -> forecast.targets().get(target).lastObserved(node));
  }

  /** Those of some nodes, each made as it is asked for. */
  public Iterator<ForecastRow> of(int[] nodes, LastObserved lastObserved) {
    List<String> columns = boundColumns();
    List<LocalDateTime> times =
        LongStream.range(0, forecast.ranked().horizon())
            .mapToObj(forecast.ranked().future()::time)
            .toList();
    int cells = forecast.ranked().horizon() * nodes.length;
    List<List<Intervals.Bounds>> intervals =
        forecast.targets().stream().map(own -> levels.stream().map(own::bounds).toList()).toList();
    IntFunction<ForecastRow> row =
        i -> {
          int target = i / cells;
          TargetForecast own = forecast.targets().get(target);
          int node = nodes[i % nodes.length];
          int step = i % cells / nodes.length;
          Map<String, Float> bounds = new LinkedHashMap<>();
          for (Intervals.Bounds interval : intervals.get(target)) {
            bounds.put(columns.get(bounds.size()), interval.lower().get(node, 0, step));
            bounds.put(columns.get(bounds.size()), interval.upper().get(node, 0, step));
          }
          return new ForecastRow(
              times.get(step),
              own.nodes().get(node),
              step + 1,
              own.point(point).get(node, 0, step),
              bounds.remove("lower"),
              bounds.remove("upper"),
              bounds,
              lastObserved.at(target, node),
              forecast.names().isEmpty() ? null : forecast.names().get(target));
        };
    return IntStream.range(0, forecast.targets().size() * cells).mapToObj(row).iterator();
  }
}
