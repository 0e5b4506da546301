package roadcast.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import roadcast.benchmarks.internal.breakdown.BreakdownScorer;
import roadcast.benchmarks.internal.breakdown.ErrorBreakdown;
import roadcast.benchmarks.internal.breakdown.ForecastSample;
import roadcast.benchmarks.internal.breakdown.PointSource;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.benchmarks.internal.comparison.ScoredRun;
import roadcast.benchmarks.internal.partitions.PartitionStudy;
import roadcast.benchmarks.internal.partitions.PartitionTables;
import roadcast.benchmarks.internal.report.CheckupPage;
import roadcast.benchmarks.internal.report.ComparisonPage;
import roadcast.benchmarks.internal.report.PartitionPage;
import roadcast.datasets.BadInputException;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.internal.support.Require;
import roadcast.models.Forecaster;
import roadcast.models.internal.statistical.HistoricalAverage;
import roadcast.models.internal.statistical.LastValue;
import roadcast.training.Experiment;
import roadcast.training.Inspection;
import roadcast.training.Listener;
import roadcast.training.PartitionSummary;
import roadcast.training.Run;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.pipeline.Inspector;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.pipeline.TrainedRun;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.update.RunUpdater;

/** Writes pages that work offline: one run's {@code report.html}, and the check-up of some data. */
public final class Report {
  private Report() {}

  /**
   * Trains as {@link Experiment#train} does, and writes the report from the data already read. If
   * the report fails, the listener is warned and the run stands.
   */
  public static Run train(Experiment experiment, Path run) {
    ExperimentSpec spec = Experiments.spec(experiment);
    TrainedRun trained = spec.train(run, done -> writeOrWarn(run, done, spec.listener()));
    return Experiments.run(experiment, run, trained.stored());
  }

  /** The same for {@link Experiment#update}. */
  public static Run update(Experiment experiment, Path from, Path to) {
    ExperimentSpec spec = Experiments.spec(experiment);
    TrainedRun trained = RunUpdater.update(spec, from, to);
    writeOrWarn(to, trained, spec.listener());
    return Experiments.run(experiment, to, trained.stored());
  }

  private static void writeOrWarn(Path run, TrainedRun trained, Listener listener) {
    try {
      write(run, trained.stored(), trained.data());
    } catch (RuntimeException | OutOfMemoryError e) {
      Interruption.check();
      listener.warning(
          "The run is complete, but its report was not written; the same command tries again. "
              + (e instanceof BadInputException ? e.getMessage() : e));
    }
  }

  /**
   * Reads the run's data again, and writes the report into its folder.
   *
   * @return the report's file
   * @throws BadInputException if the data is gone or has changed
   */
  public static Path write(Run run) {
    StoredRun stored = StoredRun.open(run.folder());
    Settings settings = Settings.of(stored.settings());
    Require.that(
        !Path.of("-").equals(settings.data().values()),
        "data.values",
        "the run's training data came from standard input, which cannot be read again",
        "Train with Report.train, which writes the report at once");
    PreparedData data = PreparedData.of(settings, ResourceRequest.DEFAULTS, Listener.SILENT);
    Require.that(
        data.plan().readings().equals(stored.plan().readings()),
        data.settings().data().place(),
        "its readings have changed since the run was trained",
        "Restore them, or train again");
    for (Map.Entry<String, String> content : data.covariates().identity().entrySet()) {
      Require.that(
          content.getValue().equals(stored.plan().settings().get(content.getKey())),
          content.getKey(),
          "its content has changed since the run was trained",
          "Restore it, or train again");
    }
    return write(run.folder(), stored, data);
  }

  /** Inspects as {@link Experiment#inspect} does, and writes the check-up as an HTML file. */
  public static Inspection inspect(Experiment experiment, Path page) {
    Inspector.Examined examined =
        Inspector.examine(Experiments.spec(experiment).settingsApartFrom(page));
    CheckupPage.write(examined, page);
    return examined.inspection();
  }

  /**
   * Splits the road network as {@link Experiment#partitionTo} does, and writes {@code report.html}
   * and its tables into a folder.
   */
  public static PartitionSummary partition(Experiment experiment, Path file, Path folder) {
    PartitionStudy study = PartitionStudy.run(Experiments.spec(experiment), file, folder);
    PartitionPage.write(study, folder.resolve(PartitionTables.PAGE));
    return study.summary();
  }

  private static Path write(Path run, StoredRun stored, PreparedData data) {
    Settings settings = data.settings();
    ForecastSample sample = ForecastSample.of(data);
    ErrorBreakdown breakdown = BreakdownScorer.sampled(stored, data, sample);
    ScoredRun scored = new ScoredRun(run, stored, stored.metrics(), breakdown, Double.NaN);
    List<Long> seeds = List.of(settings.seed());
    String type = settings.model().type();
    List<ModelResults> models = new ArrayList<>();
    models.add(ModelResults.of(type, settings.training() != null, seeds, List.of(List.of(scored))));
    DailyProfile profile = stored.layout().profile();
    Map<String, Forecaster> rules = new LinkedHashMap<>();
    rules.put("last-value", new LastValue.Fitted());
    rules.put("historical-average", new HistoricalAverage(false).fit(data.training(), profile));
    rules.remove(type);
    rules.forEach(
        (label, forecaster) -> {
          PointSource rule = PointSource.of(forecaster, data, profile);
          ScoredRun given =
              ScoredRun.given(run, rule, true, BreakdownScorer.sampled(rule, data, sample), data);
          models.add(ModelResults.of(label, false, seeds, List.of(List.of(given))));
        });
    Path file = run.resolve(RunFolder.REPORT);
    ComparisonPage.write(Comparison.untested(data, models), sample, file);
    return file;
  }
}
