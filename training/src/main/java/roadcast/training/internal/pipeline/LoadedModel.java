package roadcast.training.internal.pipeline;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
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
import roadcast.training.Listener;
import roadcast.training.internal.Registry;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.Alignment;
import roadcast.training.internal.scoring.ForecastAdvice;
import roadcast.training.internal.scoring.ForecastBatch;
import roadcast.training.internal.scoring.OriginForecast;
import roadcast.training.internal.scoring.StitchedModel;
import roadcast.training.internal.scoring.TargetForecast;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/** A run's model, with how it reads new data. Threads that call it take turns. */
public final class LoadedModel implements AutoCloseable {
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

  /** The listener hears which device it uses, and later of readings that fall short. */
  public LoadedModel(StoredRun run, ResourceRequest request, Listener listener) {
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

  /** Loads a run's model on a device, as {@code --device} names it. */
  public static LoadedModel load(Path run, String device, Listener listener) {
    ResourceRequest request = ResourceRequest.DEFAULTS.withDevice(DeviceRequest.parse(device));
    // Searching the jars for models takes a new process as long as reading the run does.
    CompletableFuture<?> unused = CompletableFuture.runAsync(Registry::models);
    return new LoadedModel(StoredRun.open(run), request, listener);
  }

  /** Those of some overrides that bear on how covariates are read. */
  public static String[] ofCovariates(List<String> overrides) {
    return overrides.stream()
        .filter(override -> override.matches("(?s)covariates.*|data\\.(timezone|dates)=.*"))
        .toArray(String[]::new);
  }

  /** Those that bear on how readings are read. */
  public static String[] ofReadings(List<String> overrides) {
    return overrides.stream()
        .filter(override -> !override.startsWith(CovariateSettings.SECTION))
        .toArray(String[]::new);
  }

  public FitPlan plan() {
    return plan;
  }

  /** The names of its targets, the ranked one first; none if it has only one. */
  public List<String> targets() {
    return layout.targets();
  }

  /** How many steps before an origin can bear on a forecast, if they are there. */
  public int reach() {
    return Math.max(model.lookback(), Intervals.HISTORY) + model.carry(plan.timeline());
  }

  public int history() {
    return model.history();
  }

  /** How many steps it forecasts. */
  public int horizon() {
    return model.horizon();
  }

  public Readings read(Path values, Listener listener, String... dataOverrides) {
    return read(SettingsTree.overrides(List.of(dataOverrides)).withValues(values), listener);
  }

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

  public Readings readFeatures(Listener listener, String... dataOverrides) {
    SettingsTree overrides = SettingsTree.overrides(List.of(dataOverrides));
    Require.that(
        overrides.keys().contains("data.values") && Settings.data(overrides).featureFiles() != null,
        "--values",
        "it is missing",
        "Give a file of new readings, or else one for each feature, as in data.values.flow=FILE");
    return read(overrides, listener);
  }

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

  /** Those that were last read, or else the run's own. */
  public NewCovariates covariates() {
    synchronized (turn) {
      if (covariates == null) {
        covariates = new NewCovariates(plan, covariatePlan, settings, SettingsTree.EMPTY, advised);
      }
      return covariates;
    }
  }

  /** How it reads new readings under some overrides. */
  public NewData newData(SettingsTree overrides) {
    return new NewData(plan, current, overrides);
  }

  private Readings read(SettingsTree overrides, Listener listener) {
    Require.that(
        overrides.keys().stream().noneMatch(NewCovariates::isOwn),
        CovariateSettings.SECTION,
        "they are no part of the readings",
        "Give them to readCovariates");
    NewData data = newData(overrides);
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
  public OriginForecast forecast(Readings readings) {
    return forecast(readings, this::covariates, advised);
  }

  /** The same under other covariates. The listener hears of readings that fall short. */
  public OriginForecast forecast(
      Readings readings, Supplier<NewCovariates> given, Listener listener) {
    Alignment aligned = align(readings, "readings");
    synchronized (turn) {
      if (closed) {
        throw new IllegalStateException("The model is closed");
      }
      int origin = readings.steps();
      model.show(given.get().atOrigin(readings.timeline(), origin, model.lookback()));
      List<ForecastBatch> batches = model.forecast(aligned.readings(), new int[] {origin});
      ForecastAdvice.ofHistory(
          model, readings.timeline(), new Split.Origins(origin, origin + 1), listener);
      return new OriginForecast(
          IntStream.range(0, batches.size())
              .mapToObj(target -> new TargetForecast(batches.get(target), intervals.get(target)))
              .toList(),
          layout.targets(),
          aligned.unknown(),
          aligned.absent());
    }
  }

  /** Forecasts from an origin, the time of the first step, using only the readings before it. */
  public OriginForecast forecast(Readings readings, LocalDateTime origin) {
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
