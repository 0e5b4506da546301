package roadcast.benchmarks.internal.tracking;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import roadcast.benchmarks.internal.breakdown.Condition;
import roadcast.benchmarks.internal.comparison.BenchmarkFolder;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.DatasetRanking;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.benchmarks.internal.report.ResultsDocument;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.tracking.TrackedRun;

/** Ends a benchmark's tracked run, with its verdict, each model's figures and its files. */
public final class BenchmarkTracking {
  private BenchmarkTracking() {}

  /** The figures are those of the report: pooled over folds, and means over seeds. */
  public static void finish(
      TrackedRun tracked, Comparison comparison, ResultsDocument document, Path folder) {
    for (ModelResults model : comparison.models()) {
      if (model.failure() == null) {
        scores(tracked, TrackedRun.key(model.label()) + "/", model);
        if (model.trained().isEmpty()) {
          addOutside(tracked, model);
        }
      }
    }
    end(tracked, List.of(comparison), document, folder);
  }

  /** The same for the run that holds those of several datasets. */
  public static void finish(
      TrackedRun tracked, DatasetRanking ranking, ResultsDocument document, Path folder) {
    for (DatasetRanking.Standing each : ranking.standings()) {
      tracked.score(TrackedRun.key(each.label()) + "/mean_rank", each.meanRank());
      tracked.score(TrackedRun.key(each.label()) + "/relative_mae", each.ratio());
    }
    end(tracked, ranking.datasets().values(), document, folder);
  }

  private static void addOutside(TrackedRun parent, ModelResults model) {
    String file = model.first().folder().toAbsolutePath().normalize().toString();
    TrackedRun own = parent.child(model.label(), Map.of("predictions", file));
    scores(own.tag("roadcast.model", model.label()), "", model);
    own.end(TrackedRun.Stage.FINISHED);
  }

  private static void scores(TrackedRun to, String group, ModelResults model) {
    to.score(group + "validation_mae", model.validationMae());
    to.score(group + "test_mae", model.mae());
    to.score(group + "test_rmse", model.rmse());
    to.score(group + "test_mape", model.mean(run -> run.scores(Condition.ALL).all().mape()));
  }

  private static void end(
      TrackedRun tracked, Collection<Comparison> all, ResultsDocument document, Path folder) {
    List<String> text = new ArrayList<>(List.of(document.answer()));
    text.addAll(document.notes());
    tracked.describe(text);
    tracked.files(folder, RunFolder.REPORT, BenchmarkFolder.CSV, BenchmarkFolder.MARKDOWN);
    boolean failed =
        all.stream()
            .flatMap(each -> each.models().stream())
            .anyMatch(model -> model.failure() != null);
    tracked.end(failed ? TrackedRun.Stage.FAILED : TrackedRun.Stage.FINISHED);
  }
}
