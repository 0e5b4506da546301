package roadcast.training;

import roadcast.datasets.internal.format.output.OutputFormat;
import roadcast.datasets.internal.Dataset;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.NewData;
import roadcast.training.internal.pipeline.OutputGuard;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.Alignment;
import roadcast.training.internal.scoring.PredictionsFile;
import roadcast.training.internal.scoring.Scorer;
import roadcast.training.internal.scoring.StitchedModel;
import roadcast.training.internal.settings.ResolvedSettings;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/** A scoring of a stored run, set up call by call. It changes nothing in the run. */
public final class Evaluation {
  /**
   * The scores, and what they are over.
   *
   * @param intervals empty if the run's validation had too few targets to calibrate on
   * @param from the first target's time, as {@code to} is the last's
   * @param synthetic whether the run or the data comes from the simulator
   * @param unit of the errors, if {@code data.unit} gave one
   */
  public record Result(
      Scores scores,
      Optional<IntervalScores> intervals,
      LocalDateTime from,
      LocalDateTime to,
      int origins,
      boolean synthetic,
      Optional<String> unit) {
    /** Scores without a unit. */
    public Result(Scores scores, Optional<IntervalScores> intervals, LocalDateTime from, LocalDateTime to, int origins, boolean synthetic) {
      this(scores, intervals, from, to, origins, synthetic, Optional.empty());
    }
  }

  private final Path folder;
  private final StoredRun run;
  private final Settings settings;
  private SettingsTree overrides = SettingsTree.EMPTY;
  private @Nullable LocalDateTime from;
  private @Nullable LocalDateTime to;
  private @Nullable Path predictions;
  private List<String> nodes = List.of();
  private List<Integer> steps = List.of();
  private ResourceRequest request = ResourceRequest.DEFAULTS.withDevice(new DeviceRequest.Cpu());
  private Listener listener = Listener.SILENT;

  Evaluation(Path folder, StoredRun run) {
    this.folder = folder;
    this.run = run;
    this.settings = Settings.of(run.settings());
  }

  /** Overrides {@code data} settings. Other data than the run's own is scored whole. */
  public Evaluation with(String... dataOverrides) {
    overrides = overrides.with(SettingsTree.overrides(List.of(dataOverrides)));
    return this;
  }

  /** Scores the origins from this time on, in place of the test part's first. */
  public Evaluation from(LocalDateTime time) {
    from = time;
    return this;
  }

  /** Scores the origins whose targets are all at or before this time. */
  public Evaluation to(LocalDateTime time) {
    to = time;
    return this;
  }

  /**
   * Also writes {@code origin,time,node,step,forecast,actual} to a file: as Parquet, Arrow or gzipped CSV if its extension says so, and otherwise as CSV.
   *
   * @param onlyNodes narrows the file, not the scores, as does {@code onlySteps}; empty for all
   */
  public Evaluation predictions(Path file, List<String> onlyNodes, List<Integer> onlySteps) {
    predictions = file;
    nodes = List.copyOf(onlyNodes);
    steps = List.copyOf(onlySteps);
    return this;
  }

  /** Forecasts on a device as {@link Experiment#device} names it; the default is {@code cpu}. */
  public Evaluation device(String device) {
    request = request.withDevice(DeviceRequest.parse(device));
    return this;
  }

  /** Reports warnings, such as an overlap with the training steps. */
  public Evaluation listener(Listener chosen) {
    listener = chosen;
    return this;
  }

  /** Forecasts and scores. */
  public Result score() {
    FitPlan plan = run.plan();

    NewData data = new NewData(plan, run.settings(), overrides);
    if (predictions != null) {
      OutputGuard.requireOutside(predictions, folder);
      OutputGuard.requireApart(predictions, ResolvedSettings.files(settings));
      OutputGuard.requireApart(predictions, data.files());
      OutputFormat.ofTable(predictions).misnamed(predictions).ifPresent(listener::warning);
    }
    NewData.Found found = data.ownOrOther(listener);
    try (StitchedModel model =
        StitchedModel.of(
            run, settings, request.forecasting(settings, run.layout().parts().size(), listener))) {
      Readings given = found.dataset().readings();
      if (found.own()) {
        Require.that(
            from != null || plan.split().hasTest(),
            "split",
            "this run has no test part",
            "Score other data with data.values=FILE, or choose a period with --from");
        return score(model, given, plan.split().validationEnd(), plan.split().testEnd(), found.dataset());
      }
      Alignment aligned = Alignment.of(given, plan, data.place());
      aligned.warn(listener);
      int first = Math.max(settings.window(), model.history());
      return score(model, aligned.readings(), first, given.steps(), found.dataset());
    }
  }

  private Result score(
      StitchedModel model, Readings readings, int usualFirst, int usualEnd, Dataset source) {
    Timeline timeline = readings.timeline();
    int first =
        from == null
            ? usualFirst
            : clamp(timeline.ceiling(from), model.history(), readings.steps());
    int end = to == null ? usualEnd : clamp(timeline.floor(to) + 1, 0, readings.steps());
    Split.Origins origins = Split.Origins.within(first, end, model.horizon());
    Require.that(
        origins.count() > 0,
        from == null && to == null ? "data.values" : "--from and --to",
        "no forecast of "
            + Words.count(model.horizon(), "step")
            + (first < end
                ? " fits from " + timeline.time(first) + " to " + timeline.time(end - 1L)
                : " fits in that period"),
        "Give a longer period; the readings run from "
            + timeline.start()
            + " to "
            + timeline.time(readings.steps() - 1L));
    warnOfOverlap(timeline.time(first), timeline.time(end - 1L));
    CoverageSums coverage = new CoverageSums(run.intervals(), settings.peak());
    Function<Scorer.Observer, Scores> scoring =
        observer ->
            Scorer.score(
                model,
                readings,
                origins,
                (batch, forecasts) -> {
                  coverage.add(readings, model.recent(readings, batch), forecasts);
                  observer.see(batch, forecasts);
                });
    Scores scores =
        predictions == null
            ? scoring.apply(Scorer.Observer.NONE)
            : new PredictionsFile(readings, model.horizon(), nodes, steps)
                .write(predictions, scoring);
    if (scores.all().count() == 0) {
      listener.warning("No target was observed in the scored period, so there are no errors.");
    }
    return new Result(
        scores,
        coverage.scores(),
        timeline.time(first),
        timeline.time(end - 1L),
        origins.count(),
        run.plan().synthetic() || source.synthetic(),
 Optional.ofNullable(source.unit()));
  }

  private void warnOfOverlap(LocalDateTime first, LocalDateTime last) {
    FitPlan plan = run.plan();
    LocalDateTime lastSeen = plan.timeline().time(plan.split().validationEnd() - 1L);
    if (!first.isAfter(lastSeen) && !last.isBefore(plan.start())) {
      listener.warning(
          "The scored period overlaps the run's training and validation steps ("
              + plan.start()
              + " to "
              + lastSeen
              + "), so the scores flatter the model. Use --from to start later.");
    }
  }

  private static int clamp(long step, int least, int most) {
    return (int) Math.max(least, Math.min(most, step));
  }
}
