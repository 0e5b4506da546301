package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.ForecastFlags;
import roadcast.cli.internal.Listing;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.training.Forecast;
import roadcast.training.Listener;
import roadcast.training.PointForecast;
import roadcast.training.TrainedModel;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.scoring.ForecastAdvice;

final class ForecastCommand extends Command {
  /** One level has {@code lower} and {@code upper}, and several have {@code bounds} by name. */
  private record Row(
      LocalDateTime time,
      String node,
      int step,
      float forecast,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Float lower,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Float upper,
      @JsonAnyGetter Map<String, Float> bounds,
      @Nullable LocalDateTime lastObserved,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String target) {
    String csv() {
      List<@Nullable Object> cells = new ArrayList<>(List.of(time, node, step, forecast));
      cells.addAll(lower == null ? bounds.values() : Arrays.asList(lower, upper));
      cells.add(lastObserved);
      if (target != null) {
        cells.add(target);
      }
      return CsvFields.row(cells.toArray());
    }
  }

  @Parameter(
      names = "--values",
      description =
          "The new readings, in any form that training accepts; - is standard input. For a database, give data.query in its place, and for a file per feature, data.values.NAME")
  private @Nullable Path values;

  @Parameter(
      names = "--origin",
      description = "The time of the first step to forecast (default: the one after the readings)")
  private @Nullable String origin;

  @ParametersDelegate private ForecastFlags flags = new ForecastFlags();

  @Parameter(
      names = "--device",
      description = "cpu (the default), auto, cuda, or cards such as cuda:0,1")
  private String device = "cpu";

  @Override
  public Usage usage() {
    return new Usage(
        "forecast RUN --values FILE [data.key=value] [covariates.key=value] [--origin TIME] [--level 50,90]",
        "Forecasts from the end of new readings",
        "runs/city --values last-hour.csv");
  }

  @Override
  public Output run(Listener listener) {
    boolean query = arguments.stream().anyMatch(argument -> argument.startsWith("data.query="));
    boolean byFeature = arguments.stream().anyMatch(argument -> argument.startsWith("data.values"));
    Path file = query || byFeature ? values : required(values, "--values");
    LocalDateTime at = origin == null ? null : time(origin, "--origin");
    List<Double> levels = flags.levels();
    Optional<PointForecast> chosen = flags.point();
    Forecast forecast;
    try (TrainedModel model = TrainedModel.load(Path.of(firstArgument("RUN")), device, listener)) {
      model.readCovariates(listener, overrides("covariates.*|data\\.(timezone|dates)=.*"));
      String[] data = overrides("(?!covariates).*");
      Readings readings =
          file != null
              ? model.read(file, listener, data)
              : query ? model.query(listener, data) : model.readFeatures(listener, data);
      forecast = at == null ? model.forecast(readings) : model.forecast(readings, at);
      if (model.synthetic()) {
        listener.note("The run was trained on synthetic data.");
      }
    }

    if (chosen.isPresent() && !forecast.hasMean()) {
      listener.warning(ForecastAdvice.ONE_POINT);
    }
    return new Output(listing(forecast, chosen.orElse(PointForecast.MEDIAN), levels));
  }

  private String[] overrides(String pattern) {
    return Stream.of(laterArguments())
        .filter(argument -> argument.matches("(?s)" + pattern))
        .toArray(String[]::new);
  }

  /** The rows go by target, then by step, and then by node. */
  private static Listing<Row> listing(Forecast forecast, PointForecast point, List<Double> levels) {
    List<String> nodes = forecast.nodes();
    List<String> names = List.copyOf(forecast.targets().keySet());
    List<Forecast> each =
        names.isEmpty() ? List.of(forecast) : List.copyOf(forecast.targets().values());
    // A level that validation was too short for is refused before any row is printed.
    each.forEach(own -> levels.forEach(level -> own.interval(nodes.get(0), 1, level)));
    List<String> columns =
        levels.stream()
            .map(level -> Intervals.suffix(level, levels))
            .flatMap(suffix -> Stream.of("lower" + suffix, "upper" + suffix))
            .toList();
    int cells = forecast.horizon() * nodes.size();
    IntFunction<Row> row =
        i -> {
          Forecast own = each.get(i / cells);
          String node = nodes.get(i % nodes.size());
          int step = 1 + i % cells / nodes.size();
          Map<String, Float> bounds = new LinkedHashMap<>();
          for (double level : levels) {
            Forecast.Interval interval = own.interval(node, step, level);
            bounds.put(columns.get(bounds.size()), (float) interval.lower());
            bounds.put(columns.get(bounds.size()), (float) interval.upper());
          }
          return new Row(
              own.time(step),
              node,
              step,
              (float) own.at(node, step, point),
              bounds.remove("lower"),
              bounds.remove("upper"),
              bounds,
              own.lastObserved(node).orElse(null),
              names.isEmpty() ? null : names.get(i / cells));
        };
    String header =
        "time,node,step,forecast"
            + columns.stream().map(column -> "," + column).collect(Collectors.joining())
            + (names.isEmpty() ? ",last_observed" : ",last_observed,target");
    return new Listing<>(
        header, IntStream.range(0, each.size() * cells).mapToObj(row).iterator(), Row::csv);
  }
}
