package roadcast.training;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.CovariatePlan;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.Registry;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.NewCovariates;
import roadcast.training.internal.pipeline.NewData;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.Alignment;
import roadcast.training.internal.scoring.ForecastAdvice;
import roadcast.training.internal.scoring.ForecastBatch;
import roadcast.training.internal.scoring.StitchedModel;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/**
 * A run's model, loaded to forecast. It needs neither the training data nor a GPU.
 *
 * <p>Any number of threads may call it; they take turns.
 */
public final class TrainedModel implements AutoCloseable {
  private final FitPlan plan;
  private final SettingsTree settings;
  private final List<String> warnings;
  private final List<Intervals> intervals;
  private final FitLayout layout;
  private final Listener advised;
  private final StitchedModel model;
  private final Object turn = new Object();
  private final CovariatePlan covariatePlan;
  private @Nullable NewCovariates covariates;

  /** The run's settings, with the covariates that were last read. */
  private volatile SettingsTree current;

  private boolean closed;

  private TrainedModel(StoredRun run, ResourceRequest request, Listener listener) {
    // The run is not kept, as it holds every file whole.
    this.plan = run.plan();
    this.settings = run.settings();
    this.current = settings;
    this.warnings = run.provenance().warnings();
    this.intervals = run.allIntervals();
    this.layout = run.layout();
    this.advised = listener;
    Settings bound = Settings.of(settings);
    List<ComputeSpec> scopes = request.forecasting(bound, layout.parts().size(), listener);
    this.model = StitchedModel.of(run, intervals, bound, Covariates.NONE, scopes);
    this.covariatePlan = run.covariates();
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
    ResourceRequest request = ResourceRequest.DEFAULTS.withDevice(DeviceRequest.parse(device));
    // Searching the jars for models takes a new process as long as reading the run does.
    CompletableFuture<?> unused = CompletableFuture.runAsync(Registry::models);
    return new TrainedModel(StoredRun.open(run), request, listener);
  }

  /** The names of the nodes that it forecasts. */
  public List<String> nodes() {
    return plan.nodes();
  }

  /** The time between readings. */
  public Duration interval() {
    return plan.interval().duration();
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
    return plan.synthetic();
  }

  /**
   * Reads new readings from a file, or from standard input for {@code -}, as the training data was
   * read. A file without timestamps needs its own {@code data.start} among the overrides. The
   * listener hears of nodes that do not match.
   */
  public Readings read(Path values, Listener listener, String... dataOverrides) {
    return read(SettingsTree.overrides(List.of(dataOverrides)).withValues(values), listener);
  }

  /**
   * Reads new readings from a database. The overrides give a {@code data.query}, and a {@code
   * data.url} unless it is the run's own.
   */
  public Readings query(Listener listener, String... dataOverrides) {
    SettingsTree overrides = SettingsTree.overrides(List.of(dataOverrides));
    Require.that(
        overrides.keys().contains("data.query")
            && Settings.data(settings.with(overrides)).url() != null,
        "--values",
        "it is missing",
        "Give a file of new readings, or else data.query, with data.url if the run has none");
    return read(overrides, listener);
  }

  /**
   * Reads new readings from the files that overrides such as {@code data.values.flow=FILE} name.
   */
  public Readings readFeatures(Listener listener, String... dataOverrides) {
    SettingsTree overrides = SettingsTree.overrides(List.of(dataOverrides));
    Require.that(
        overrides.keys().contains("data.values") && Settings.data(overrides).featureFiles() != null,
        "--values",
        "it is missing",
        "Give a file of new readings, or else one for each feature, as in data.values.flow=FILE");
    return read(overrides, listener);
  }

  /**
   * Reads the covariates for the forecasts from now on, from the files that overrides such as
   * {@code covariates.past=weather.csv} name, and otherwise from the run's own. Without this call,
   * the first forecast reads those. The listener hears at each forecast of any that falls short.
   */
  public void readCovariates(Listener listener, String... overrides) {
    SettingsTree given = SettingsTree.overrides(List.of(overrides));
    for (String key : given.keys()) {
      Require.that(
          NewCovariates.isOwn(key) || List.of("data", "data.timezone", "data.dates").contains(key),
          key,
          "it says nothing of the covariates",
          "Override only those, as in covariates.known=FILE");
    }
    NewCovariates read = new NewCovariates(plan, covariatePlan, settings, given, listener);
    synchronized (turn) {
      covariates = read;
      current = NewCovariates.under(settings, given);
    }
  }

  private Readings read(SettingsTree overrides, Listener listener) {
    Require.that(
        overrides.keys().stream().noneMatch(NewCovariates::isOwn),
        CovariateSettings.SECTION,
        "they are no part of the readings",
        "Give them to readCovariates");
    NewData data = new NewData(plan, current, overrides);
    Readings readings = data.latest(warnings, listener).readings();
    align(readings, data.place()).warn(listener);
    return readings;
  }

  private Alignment align(Readings readings, String place) {
    requireHistory(readings, place);
    return Alignment.of(readings, plan, place);
  }

  private void requireHistory(Readings readings, String place) {
    Require.that(
        readings.steps() >= history(),
        place,
        "it has " + Words.count(readings.steps(), "step") + ", and the model needs " + history(),
        "Give a longer history");
  }

  /** Forecasts the steps that follow the readings. Nodes are matched by name. */
  public Forecast forecast(Readings readings) {
    Alignment aligned = align(readings, "readings");
    synchronized (turn) {
      if (closed) {
        throw new IllegalStateException("The model is closed");
      }
      if (covariates == null) {
        covariates = new NewCovariates(plan, covariatePlan, settings, SettingsTree.EMPTY, advised);
      }
      model.show(covariates.atOrigin(readings.timeline(), readings.steps(), model.lookback()));
      int origin = readings.steps();
      List<ForecastBatch> batches = model.forecast(aligned.readings(), new int[] {origin});
      ForecastAdvice.ofHistory(
          model, readings.timeline(), new Split.Origins(origin, origin + 1), advised);
      List<Forecast> each =
          IntStream.range(0, layout.targets().size())
              .mapToObj(
                  target ->
                      new Forecast(aligned, batches.get(target), intervals.get(target), Map.of()))
              .toList();
      return new Forecast(aligned, batches.get(0), intervals.get(0), layout.byTarget(each));
    }
  }

  /** Forecasts from an origin, the time of the first step, using only the readings before it. */
  public Forecast forecast(Readings readings, LocalDateTime origin) {
    requireHistory(readings, "readings");
    Timeline timeline = readings.timeline();
    long step = timeline.step(origin).orElse(-1);
    Require.that(
        step >= history() && step <= readings.steps(),
        "--origin",
        origin
            + (step >= 0 && step < history()
                ? " has "
                    + Words.count(step, "step")
                    + " before it, and the model needs "
                    + history()
                : " is not a step of the readings, nor the one after their last"),
        "Give a time from "
            + timeline.time(history())
            + " to "
            + timeline.time(readings.steps())
            + ", "
            + timeline);
    return forecast(readings.slice(0, (int) step));
  }

  /** Frees its native memory, once any forecast under way is done. */
  @Override
  public void close() {
    synchronized (turn) {
      if (!closed) {
        closed = true;
        model.close();
      }
    }
  }
}
