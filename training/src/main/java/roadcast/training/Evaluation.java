package roadcast.training;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.format.output.OutputFormat;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.settings.CovariateSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.NewCovariates;
import roadcast.training.internal.pipeline.NewData;
import roadcast.training.internal.pipeline.OutputGuard;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.Alignment;
import roadcast.training.internal.scoring.ForecastAdvice;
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
   * @param targets the same for each of {@code data.targets}; empty if the run has only one
   */
  public record Result(
      Scores scores,
      Optional<IntervalScores> intervals,
      LocalDateTime from,
      LocalDateTime to,
      int origins,
      boolean synthetic,
      Optional<String> unit,
      Map<String, Result> targets) {
    /** Copies the map, in its order. */
    public Result {
      targets = Collections.unmodifiableMap(new LinkedHashMap<>(targets));
    }

    /** The scores of one target, without a unit. */
    public Result(
        Scores scores,
        Optional<IntervalScores> intervals,
        LocalDateTime from,
        LocalDateTime to,
        int origins,
        boolean synthetic) {
      this(scores, intervals, from, to, origins, synthetic, Optional.empty(), Map.of());
    }
  }

  private final Path folder;
  private final StoredRun run;
  private final Settings settings;
  private final FitLayout layout;
  private final List<Intervals> intervals;
  private List<Double> levels = List.of();
  private @Nullable PointForecast point;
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
    this.layout = run.layout();
    this.intervals = run.allIntervals();
  }

  /**
   * Overrides {@code data} and {@code covariates} settings. Other data than the run's own is scored
   * whole.
   */
  public Evaluation with(String... dataOverrides) {
    overrides = overrides.with(SettingsTree.overrides(List.of(dataOverrides)));
    return this;
  }

  /** Scores the origins from this time on, in place of the test period's first. */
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
   * Also writes {@code origin,time,node,step,forecast,actual} to a file: as Parquet, Arrow or
   * gzipped CSV if its extension says so, and otherwise as CSV.
   *
   * @param onlyNodes narrows the file, not the scores, as does {@code onlySteps}; empty for all
   */
  public Evaluation predictions(Path file, List<String> onlyNodes, List<Integer> onlySteps) {
    predictions = file;
    nodes = List.copyOf(onlyNodes);
    steps = List.copyOf(onlySteps);
    return this;
  }

  /** Adds the bounds of prediction intervals to that file, at levels from 1 to 99.9 percent. */
  public Evaluation levels(List<Double> percentages) {
    percentages.forEach(Intervals::requireLevel);
    levels = percentages.stream().distinct().toList();
    return this;
  }

  /** Scores and writes this point forecast. The listener is warned if the model has only one. */
  public Evaluation point(PointForecast which) {
    point = which;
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

    NewData data =
        new NewData(
            plan,
            NewCovariates.under(run.settings(), overrides),
            overrides.without(CovariateSettings.SECTION));
    NewCovariates covariates =
        new NewCovariates(plan, run.covariates(), run.settings(), overrides, listener);
    if (predictions != null) {
      OutputGuard.requireOutside(predictions, folder);
      OutputGuard.requireApart(predictions, ResolvedSettings.files(settings));
      OutputGuard.requireApart(predictions, data.files());
      OutputGuard.requireApart(predictions, covariates.files());
      OutputFormat.ofTable(predictions).misnamed(predictions).ifPresent(listener::warning);
    } else if (!levels.isEmpty()) {
      listener.warning(
          "--level has no effect, since it adds columns to the file of --predictions.");
    }
    NewData.Found found = data.ownOrOther(listener);
    try (StitchedModel model =
        StitchedModel.of(
            run,
            intervals,
            settings,
            Covariates.NONE,
            request.forecasting(settings, layout.parts().size(), listener))) {
      Readings given = found.dataset().readings();
      if (found.own()) {
        Require.that(
            from != null || plan.split().hasTest(),
            "split",
            "this run has no test period",
            "Score other data with data.values=FILE, or choose a period with --from");
        return score(
            model, given, plan.split().validationEnd(), plan.split().testEnd(), found, covariates);
      }
      Alignment aligned = Alignment.of(given, plan, data.place());
      aligned.warn(listener);
      int first = Math.max(settings.window(), model.history());
      return score(model, aligned.readings(), first, given.steps(), found, covariates);
    }
  }

  private Result score(
      StitchedModel model,
      Readings readings,
      int usualFirst,
      int usualEnd,
      NewData.Found source,
      NewCovariates covariates) {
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
    ForecastAdvice.ofOverlap(run.plan(), timeline.time(first), timeline.time(end - 1L), listener);
    model.show(covariates.forScoring(readings, source.own(), first, end));
    ForecastAdvice.ofHistory(model, timeline, origins, listener);
    List<CoverageSums> coverage =
        IntStream.range(0, intervals.size())
            .mapToObj(target -> coverage(target, readings, source.own()))
            .toList();
    boolean synthetic = run.plan().synthetic() || source.dataset().synthetic();
    List<Scores> scores = scores(model, readings, origins, Scorer.Observer.of(coverage));
    List<Result> each =
        IntStream.range(0, scores.size())
            .mapToObj(
                target ->
                    new Result(
                        scores.get(target),
                        coverage.get(target).scores(),
                        timeline.time(first),
                        timeline.time(end - 1L),
                        origins.count(),
                        synthetic,
                        Optional.ofNullable(target == 0 ? source.dataset().unit() : null),
                        Map.of()))
            .toList();
    Result ranked = each.get(0);
    return new Result(
        ranked.scores(),
        ranked.intervals(),
        ranked.from(),
        ranked.to(),
        ranked.origins(),
        synthetic,
        ranked.unit(),
        layout.byTarget(each));
  }

  /** A run of the first release stored no free flow, but its own readings still tell it. */
  private CoverageSums coverage(int target, Readings readings, boolean own) {
    FitPlan plan = run.plan();
    Optional<TravelTimeIndex> index = intervals.get(target).index();
    if (index.isEmpty() && own) {
      Readings training = readings.withTarget(target).slice(0, plan.split().trainingEnd());
      index = plan.congestion(target).map(way -> TravelTimeIndex.of(training, way));
    }
    return new CoverageSums(intervals.get(target), settings.peak(), readings.nodes(), index);
  }

  private List<Scores> scores(
      StitchedModel model, Readings readings, Split.Origins origins, Scorer.Observer coverage) {
    PointForecast which = Objects.requireNonNullElse(point, PointForecast.MEDIAN);
    if (point != null && !intervals.stream().allMatch(Intervals::hasQuantiles)) {
      listener.warning(ForecastAdvice.ONE_POINT);
    }
    Function<Scorer.Observer, List<Scores>> scoring =
        observer -> Scorer.score(model, readings, origins, which, coverage.and(observer));
    PredictionsFile.Content content =
        new PredictionsFile.Content(which, levels, intervals, layout.targets());
    List<Scores> scores =
        predictions == null
            ? scoring.apply(Scorer.Observer.NONE)
            : new PredictionsFile(readings, model.horizon(), nodes, steps, content)
                .write(predictions, scoring);
    for (int target = 0; target < scores.size(); target++) {
      if (scores.get(target).all().count() == 0) {
        String what =
            scores.size() == 1
                ? "target"
                : "reading of " + Words.quote(layout.targets().get(target));
        listener.warning(
            "No " + what + " was observed in the scored period, so there are no errors.");
      }
    }
    return scores;
  }

  private static int clamp(long step, int least, int most) {
    return (int) Math.max(least, Math.min(most, step));
  }
}
