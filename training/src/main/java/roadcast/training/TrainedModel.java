package roadcast.training;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.training.internal.pipeline.LoadedModel;

/**
 * A run's model, loaded to forecast. It needs neither the training data nor a GPU.
 *
 * <p>Any number of threads may call it; they take turns.
 */
public final class TrainedModel implements AutoCloseable {
  private final LoadedModel model;

  private TrainedModel(LoadedModel model) {
    this.model = model;
  }

  /** Loads the model of a run, to forecast on the CPU. */
  public static TrainedModel load(Path run) {
    return load(run, "cpu", Listener.SILENT);
  }

  /**
   * The same, on a device as {@link Experiment#device} names it. The listener hears which, and
   * later of readings that are too short for the recent days.
   */
  public static TrainedModel load(Path run, String device, Listener listener) {
    return new TrainedModel(LoadedModel.load(run, device, listener));
  }

  /** The names of the nodes that it forecasts. */
  public List<String> nodes() {
    return model.plan().nodes();
  }

  /** The time between readings. */
  public Duration interval() {
    return model.plan().interval().duration();
  }

  /**
   * How many steps of readings a forecast needs. More help to fill gaps, and intervals read six.
   */
  public int history() {
    return model.history();
  }

  /** How many steps it forecasts. */
  public int horizon() {
    return model.horizon();
  }

  /** Whether it was trained on simulated data. */
  public boolean synthetic() {
    return model.plan().synthetic();
  }

  /**
   * Reads new readings from a file, or from standard input for {@code -}, as the training data was
   * read. A file without timestamps needs its own {@code data.start} among the overrides. The
   * listener hears of nodes that do not match.
   */
  public Readings read(Path values, Listener listener, String... dataOverrides) {
    return model.read(values, listener, dataOverrides);
  }

  /**
   * Reads new readings from where the overrides say: from a database by {@code data.query}, with a
   * {@code data.url} unless it is the run's own, or from a file for each feature, as in {@code
   * data.values.flow=FILE}.
   */
  public Readings read(Listener listener, String... dataOverrides) {
    return Stream.of(dataOverrides).anyMatch(each -> each.startsWith("data.query="))
        ? model.query(listener, dataOverrides)
        : model.readFeatures(listener, dataOverrides);
  }

  /**
   * Reads the covariates for the forecasts from now on, from the files that overrides such as
   * {@code covariates.past=weather.csv} name, and otherwise from the run's own. Without this call,
   * the first forecast reads those. The listener hears at each forecast of any that falls short.
   */
  public void readCovariates(Listener listener, String... overrides) {
    model.readCovariates(listener, overrides);
  }

  /** Forecasts the steps that follow the readings. Nodes are matched by name. */
  public Forecast forecast(Readings readings) {
    return Forecast.of(model.forecast(readings));
  }

  /** Forecasts from an origin, the time of the first step, using only the readings before it. */
  public Forecast forecast(Readings readings, LocalDateTime origin) {
    return Forecast.of(model.forecast(readings, origin));
  }

  /** Frees its native memory, once any forecast under way is done. */
  @Override
  public void close() {
    model.close();
  }
}
