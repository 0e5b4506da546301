package roadcast.training.internal.update;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.prepare.Split;
import roadcast.training.Listener;
import roadcast.training.PointForecast;
import roadcast.training.Scores;
import roadcast.training.UpdateSummary;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.pipeline.FitInput;
import roadcast.training.internal.pipeline.NewCovariates;
import roadcast.training.internal.run.FitFolder;
import roadcast.training.internal.run.FitLayout;
import roadcast.training.internal.run.Metrics;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.Alignment;
import roadcast.training.internal.scoring.ErrorSums;
import roadcast.training.internal.scoring.ForecastBatch;
import roadcast.training.internal.scoring.Scorer;
import roadcast.training.internal.scoring.StitchedModel;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/** Scores a run and its update on the update's latest part, at the nodes that both have. */
record UpdateComparison(
    StoredRun run, FitInput input, FitFolder fit, Roster roster, List<ComputeSpec> scopes) {

  /** The overrides are the update's, whose covariates the run is given too. */
  UpdateSummary summary(SettingsTree overrides) {
    Split split = input.data().split();
    int horizon = input.settings().horizon();
    Split.Origins origins = split.hasTest() ? split.test(horizon) : split.validation(horizon);
    FitLayout layout = fit.layout(input.plan());
    List<Scores> before = before(origins, overrides);
    List<Scores> after = after(origins, layout);
    int warm =
        (int)
            IntStream.range(0, layout.parts().size())
                .filter(part -> Boolean.TRUE.equals(fit.report(part).warm()))
                .count();
    Timeline timeline = input.plan().timeline();
    return new UpdateSummary(
        roster.added(),
        roster.dropped(),
        warm,
        layout.parts().size() - warm,
        timeline.time(origins.first()),
        timeline.time(split.testEnd() - 1L),
        IntStream.range(0, before.size())
            .mapToObj(
                target ->
                    new UpdateSummary.Errors(
                        input.plan().features().get(target), before.get(target), after.get(target)))
            .toList());
  }

  private List<Scores> before(Split.Origins origins, SettingsTree overrides) {
    Readings readings =
        Alignment.of(input.data().dataset().readings(), run.plan(), "--values").readings();
    Covariates covariates =
        new NewCovariates(run.plan(), run.covariates(), run.settings(), overrides, Listener.SILENT)
            .forScoring(readings, false, origins.first(), origins.end());
    try (StitchedModel model =
        StitchedModel.of(
            run, run.allIntervals(), Settings.of(run.settings()), covariates, scopes)) {
      return Scorer.score(model, readings, origins, PointForecast.MEDIAN, Scorer.Observer.NONE);
    }
  }

  /** Without new nodes, they are the update's own scores. */
  private List<Scores> after(Split.Origins origins, FitLayout layout) {
    if (roster.added().isEmpty()) {
      Metrics all = fit.metrics();
      return (all.targets().isEmpty() ? Stream.of(all) : all.targets().values().stream())
          .map(own -> Objects.requireNonNullElse(own.test(), own.validation()))
          .toList();
    }
    int shared = roster.nodes().size() - roster.added().size();
    List<ErrorSums> sums =
        input.floors().stream().map(floor -> new ErrorSums(input.settings().horizon())).toList();
    Readings readings = input.data().dataset().readings();
    try (StitchedModel model =
        new StitchedModel(
            input.settings(),
            input.data().covariates().covariates(),
            layout,
            fit::model,
            input.floors(),
            scopes)) {
      int batch = Scorer.batch(model, readings.nodes().size());
      for (int first = origins.first(); first < origins.end(); first += batch) {
        int[] some = IntStream.range(first, Math.min(origins.end(), first + batch)).toArray();
        List<ForecastBatch> targets = model.forecast(readings, some);
        for (int target = 0; target < sums.size(); target++) {
          ErrorSums own = sums.get(target);
          Scorer.forEachTarget(
              targets.get(target).readings(),
              some,
              targets.get(target).point(PointForecast.MEDIAN),
              (node, window, step, forecast, actual) ->
                  own.add(step, forecast, node < shared ? actual : Double.NaN));
        }
      }
    }
    return sums.stream().map(ErrorSums::scores).toList();
  }
}
