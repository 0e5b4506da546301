package roadcast.serving.internal.service;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.covariates.CovariateFeed;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.feed.FeedReader;
import roadcast.serving.internal.feed.HistoryLayout;
import roadcast.serving.internal.feed.ReadingHistory;
import roadcast.serving.internal.feed.TimeGuard;
import roadcast.serving.internal.monitor.RunNorms;
import roadcast.training.Listener;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.LoadedModel;
import roadcast.training.internal.pipeline.NewData;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.OriginForecast;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/** One version of the run, loaded. Its folder may change from then on. */
public final class ServedRun implements AutoCloseable {
  /** A clock may be a little ahead, and a reading may be timed by the end of its period. */
  private static final Duration CLOCK_SLACK = Duration.ofMinutes(15);

  /**
   * What a client needs to know of the model.
   *
   * @param history the steps that a forecast needs, and {@code fullHistory} those that it can use
   * @param covariates the tables that it reads
   * @param digest tells this version of the run from any other
   */
  public record Description(
      String model,
      List<String> nodes,
      List<String> features,
      List<String> targets,
      @Nullable String unit,
      long intervalSeconds,
      int horizon,
      int history,
      int fullHistory,
      List<Side> covariates,
      boolean synthetic,
      String trained,
      String digest) {}

  private final LoadedModel model;
  private final RunNorms norms;
  private final List<String> dataOverrides;
  private final FeedReader reader;
  private final Description description;

  /** Reads the run that is in the folder now. */
  ServedRun(ServeOptions options, StoredRun run, Listener listener) {
    ResourceRequest request =
        ResourceRequest.DEFAULTS.withDevice(DeviceRequest.parse(options.device()));
    dataOverrides = List.of(LoadedModel.ofReadings(options.overrides()));
    for (String key : SettingsTree.overrides(dataOverrides).keys()) {
      Require.that(
          !ServeOptions.OF_A_FILE.contains(key)
              && !List.of("data.values", "data.url", "data.query", "data.name").contains(key),
          key,
          "it does not apply to readings that are sent",
          "Leave it out");
    }
    model = new LoadedModel(run, request, listener);
    try {
      model.readCovariates(listener, LoadedModel.ofCovariates(options.overrides()));
      FitPlan plan = run.plan();
      NewData data = model.newData(SettingsTree.overrides(dataOverrides));
      norms = RunNorms.of(run, data.settings().unit());
      reader = new FeedReader(plan, HistoryLayout.of(plan, data.settings(), model.reach()), data);
      description =
          new Description(
              Settings.of(run.settings()).model().type(),
              plan.nodes(),
              plan.features(),
              plan.features().subList(0, Math.max(1, model.targets().size())),
              norms.unit(),
              plan.interval().duration().toSeconds(),
              model.horizon(),
              model.history(),
              model.reach(),
              model.covariates().feed().sides(),
              plan.synthetic(),
              run.provenance().finished(),
              run.digest());
    } catch (RuntimeException e) {
      model.close();
      throw e;
    }
  }

  public Description description() {
    return description;
  }

  public RunNorms norms() {
    return norms;
  }

  LoadedModel model() {
    return model;
  }

  /** Reads requests, under some further overrides of the {@code data} settings. */
  public FeedReader reader(List<String> overrides) {
    return overrides.isEmpty()
        ? reader
        : new FeedReader(
            model.plan(),
            reader.layout(),
            model.newData(
                SettingsTree.overrides(dataOverrides).with(SettingsTree.overrides(overrides))));
  }

  /** The time that a forecast's readings must span, and a step for one that is incomplete. */
  Duration needs() {
    return model.plan().interval().duration().multipliedBy(model.history() + 1L);
  }

  HistoryLayout layout() {
    return reader.layout();
  }

  /** The roads' clock. Without a zone, it is the one that is furthest ahead. */
  LocalDateTime localTime(Instant now) {
    ZoneId zone = reader.data().settings().timezone();
    return LocalDateTime.ofInstant(now, zone == null ? ZoneOffset.ofHours(14) : zone);
  }

  /** Only a run that learned from made-up times ahead of the clock takes such readings. */
  TimeGuard guard(Instant now, Duration idle) {
    FitPlan plan = model.plan();
    LocalDateTime future = localTime(now).plus(plan.interval().duration()).plus(CLOCK_SLACK);
    boolean madeUp = plan.timeline().time(plan.split().testEnd() - 1L).isAfter(future);
    return new TimeGuard(model.history(), madeUp ? LocalDateTime.MAX : future, idle);
  }

  /** The forecast from an origin of a history. The listener hears of what falls short. */
  OriginForecast forecast(
      ReadingHistory history, long origin, CovariateFeed covariates, Listener listener) {
    // A model without a window needs no step, but an empty history has no end to forecast from.
    long steps = history.isEmpty() ? 0 : origin - history.first();
    Require.that(
        steps >= Math.max(1, model.history()),
        "readings",
        "they span "
            + Words.count(steps, "step")
            + ", and the model needs "
            + Math.max(1, model.history()),
        "Send a longer history");
    return model.forecast(
        history.before(origin), () -> model.covariates().with(covariates, listener), listener);
  }

  @Override
  public void close() {
    model.close();
  }
}
