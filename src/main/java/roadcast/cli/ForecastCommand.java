package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.ForecastDeviceFlag;
import roadcast.cli.internal.ForecastFlags;
import roadcast.cli.internal.Listing;
import roadcast.datasets.Readings;
import roadcast.training.Listener;
import roadcast.training.PointForecast;
import roadcast.training.internal.pipeline.LoadedModel;
import roadcast.training.internal.scoring.ForecastAdvice;
import roadcast.training.internal.scoring.ForecastRows;
import roadcast.training.internal.scoring.OriginForecast;

final class ForecastCommand extends Command {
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

  @ParametersDelegate private ForecastDeviceFlag device = new ForecastDeviceFlag();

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
    OriginForecast forecast;
    try (LoadedModel model =
        LoadedModel.load(Path.of(firstArgument("RUN")), device.name, listener)) {
      model.readCovariates(listener, LoadedModel.ofCovariates(List.of(laterArguments())));
      String[] data = LoadedModel.ofReadings(List.of(laterArguments()));
      Readings readings =
          file != null
              ? model.read(file, listener, data)
              : query ? model.query(listener, data) : model.readFeatures(listener, data);
      forecast = at == null ? model.forecast(readings) : model.forecast(readings, at);
      if (model.plan().synthetic()) {
        listener.note("The run was trained on synthetic data.");
      }
    }

    if (chosen.isPresent() && !forecast.ranked().hasMean()) {
      listener.warning(ForecastAdvice.ONE_POINT);
    }
    ForecastRows rows = new ForecastRows(forecast, chosen.orElse(PointForecast.MEDIAN), levels);
    return new Output(new Listing<>(rows.header(), rows.all(), ForecastRows.ForecastRow::csv));
  }
}
