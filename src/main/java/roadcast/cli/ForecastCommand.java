package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.cli.internal.Listing;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.support.CsvFields;
import roadcast.training.Forecast;
import roadcast.training.Listener;
import roadcast.training.TrainedModel;

final class ForecastCommand extends Command {
  private record Row(
      LocalDateTime time,
      String node,
      int step,
      float forecast,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Float lower,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Float upper,
      @Nullable LocalDateTime lastObserved) {
    String csv() {
      return lower == null
          ? CsvFields.row(time, node, step, forecast, lastObserved)
          : CsvFields.row(time, node, step, forecast, lower, upper, lastObserved);
    }
  }

  @Parameter(
      names = "--values",
      description = "The new readings, in any form that training accepts; - is standard input. For a database, give data.query in its place, and for a file per feature, data.values.NAME")
  private @Nullable Path values;

  @Parameter(
      names = "--origin",
      description = "The time of the first step to forecast (default: the one after the readings)")
  private @Nullable String origin;

  @Parameter(
      names = "--level",
      description = "Add prediction intervals at this level, in percent, such as 90")
  private @Nullable Double level;

  @Parameter(
      names = "--device",
      description = "cpu (the default), auto, cuda, or cards such as cuda:0,1")
  private String device = "cpu";

  @Override
  Usage usage() {
    return new Usage(
        "forecast RUN --values FILE [data.key=value] [--origin TIME] [--level 90]",
        "Forecasts from the end of new readings",
        "runs/city --values last-hour.csv");
  }

  @Override
  Output run(Listener listener) {
    boolean query = arguments.stream().anyMatch(argument -> argument.startsWith("data.query="));
    boolean byFeature = arguments.stream().anyMatch(argument -> argument.startsWith("data.values"));
    Path file = query || byFeature ? values : required(values, "--values");
    LocalDateTime at = origin == null ? null : time(origin, "--origin");
    Forecast forecast;
    try (TrainedModel model = TrainedModel.load(Path.of(firstArgument("RUN")), device, listener)) {
      Readings readings = 
          file != null
              ? model.read(file, listener, laterArguments())
              : query ? model.query(listener, laterArguments()) : model.readFeatures(listener, laterArguments());
      forecast = at == null ? model.forecast(readings) : model.forecast(readings, at);
      if (model.synthetic()) {
        listener.note("The run was trained on synthetic data.");
      }
    }

    List<String> nodes = forecast.nodes();
    Iterator<Row> rows =
        IntStream.range(0, forecast.horizon() * nodes.size())
            .mapToObj(i -> row(forecast, nodes.get(i % nodes.size()), 1 + i / nodes.size()))
            .iterator();
    String header =
        "time,node,step,forecast" + (level == null ? "" : ",lower,upper") + ",last_observed";
    return new Output(new Listing<>(header, rows, Row::csv));
  }

  private Row row(Forecast forecast, String node, int step) {
    Forecast.Interval interval = level == null ? null : forecast.interval(node, step, level);
    return new Row(
        forecast.time(step),
        node,
        step,
        (float) forecast.at(node, step),
        interval == null ? null : (float) interval.lower(),
        interval == null ? null : (float) interval.upper(),
        forecast.lastObserved(node).orElse(null));
  }
}
