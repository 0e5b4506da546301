package roadcast.benchmarks;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.Condition;
import roadcast.benchmarks.internal.comparison.BenchmarkFolder;
import roadcast.benchmarks.internal.comparison.BenchmarkRunner;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.DatasetBenchmarks;
import roadcast.benchmarks.internal.comparison.DatasetRanking;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.benchmarks.internal.comparison.ScoredRun;
import roadcast.benchmarks.internal.report.ComparisonPage;
import roadcast.benchmarks.internal.report.RankingPage;
import roadcast.benchmarks.internal.report.ResultsCsv;
import roadcast.benchmarks.internal.report.ResultsDocument;
import roadcast.benchmarks.internal.report.TextExports;
import roadcast.benchmarks.internal.tracking.BenchmarkTracking;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.training.Experiment;
import roadcast.training.Scores;
import roadcast.training.internal.pipeline.ExperimentSpec;
import roadcast.training.internal.run.RunFolder;
import roadcast.training.internal.settings.BenchmarkSettings;
import roadcast.training.internal.tracking.TrackedRun;
import roadcast.training.internal.tracking.Tracker;

/**
 * Compares the {@code models} of an experiment's settings over its {@code seeds}.
 *
 * <pre>{@code
 * Benchmark.Result result = Benchmark.run(Experiment.from(Path.of("city.yaml")), Path.of("runs/city"));
 * }</pre>
 */
public final class Benchmark {
  /**
   * What a benchmark found.
   *
   * @param answer the finding, in a sentence or two
   * @param reference the label that the others are tested against; null if all models failed
   * @param notes what was left out, and why
   * @param unit of the errors, if {@code data.unit} gives one
   * @param models none with {@code datasets}, whose results each have their own
   * @param confidenceSet the labels of the models that cannot be told from the best, from the
   *     lowest MAE up; none if the test period is too short
   * @param datasets the result on each, by name; none without that setting
   * @param ranks over those datasets, from the best down
   */
  public record Result(
      String answer,
      boolean synthetic,
      @Nullable String reference,
      List<Model> models,
      List<String> notes,
      Path report,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String unit,
      List<String> confidenceSet,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Result> datasets,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Rank> ranks) {

    /** Copies the lists and the map. */
    public Result {
      models = List.copyOf(models);
      notes = List.copyOf(notes);
      confidenceSet = List.copyOf(confidenceSet);
      datasets = Collections.unmodifiableMap(new LinkedHashMap<>(datasets));
      ranks = List.copyOf(ranks);
    }

    /** A result on one dataset, without a unit or a confidence set. */
    public Result(
        String answer,
        boolean synthetic,
        @Nullable String reference,
        List<Model> models,
        List<String> notes,
        Path report) {
      this(
          answer, synthetic, reference, models, notes, report, null, List.of(), Map.of(),
          List.of());
    }

    /** Whether no model failed. */
    public boolean succeeded() {
      return models.stream().allMatch(model -> model.failure() == null)
          && datasets.values().stream().allMatch(Result::succeeded);
    }
  }

  /**
   * A model's standing over several datasets, by test MAE.
   *
   * @param relativeMae the geometric mean of its MAE over the reference's
   */
  public record Rank(String model, double meanRank, double relativeMae) {}

  /**
   * A model's figures, pooled over folds, as means over seeds. One that does not exist is NaN.
   *
   * @param model its label
   * @param failure why it has no figures
   * @param forecastMs for the whole road network from one origin
   * @param difference from the reference, which itself has none
   * @param validation of the first fold, on which models are chosen
   * @param runs their folders, fold by fold; none for another tool's forecasts
   * @param squaredDifference the same as {@code difference}, of the mean squared error
   */
  public record Model(
      String model,
      @Nullable String failure,
      Errors validation,
      Errors test,
      double fitSeconds,
      double forecastMs,
      double peakMemoryMb,
      long parameters,
      @Nullable Difference difference,
      List<Path> runs,
      @Nullable Difference squaredDifference) {

    /** Copies the list. */
    public Model {
      runs = List.copyOf(runs);
    }

    /** A model without a test of its squared errors. */
    public Model(
        String model,
        @Nullable String failure,
        Errors validation,
        Errors test,
        double fitSeconds,
        double forecastMs,
        double peakMemoryMb,
        long parameters,
        @Nullable Difference difference,
        List<Path> runs) {
      this(
          model,
          failure,
          validation,
          test,
          fitSeconds,
          forecastMs,
          peakMemoryMb,
          parameters,
          difference,
          runs,
          null);
    }
  }

  /** Errors over all steps, with the MAPE in percent. */
  public record Errors(double mae, double rmse, double mape) {}

  /**
   * A model's test MAE less the reference's. The rest is NaN if the period is too short to tell.
   *
   * @param lower with {@code upper}, its 95% confidence interval
   * @param p of the Diebold-Mariano test
   * @param holmP the same, corrected for the number of models
   */
  public record Difference(double mae, double lower, double upper, double p, double holmP) {
    /** Whether the period was long enough for a test. */
    public boolean tested() {
      return !Double.isNaN(p);
    }

    /** Whether it holds at the 5% level, after the correction. */
    public boolean significant() {
      return holmP < Comparison.LEVEL;
    }
  }

  private Benchmark() {}

  /**
   * Fits and scores what the folder does not hold yet, and writes the results and the report. A
   * model that fails is reported as failed. {@link Experiment#overwriting()} replaces the runs
   * whose settings or data have changed, and no others.
   *
   * @throws BadInputException before any fit, if the settings, data or folder cannot be used
   * @throws CancellationException if the thread is interrupted; the benchmark can be resumed
   */
  public static Result run(Experiment experiment, Path folder) {
    ExperimentSpec spec = Experiments.spec(experiment);
    DatasetBenchmarks datasets = new DatasetBenchmarks(spec);
    BiFunction<BenchmarkFolder, Tracker, Result> work =
        datasets.isEmpty() ? alone(spec) : (locked, tracker) -> rank(datasets, locked, tracker);
    try (Tracker tracker = tracker(spec);
        BenchmarkFolder locked = new BenchmarkFolder(folder)) {
      return work.apply(locked, tracker);
    }
  }

  static Result run(ExperimentSpec spec, BenchmarkFolder locked) {
    try (Tracker tracker = tracker(spec)) {
      return alone(spec).apply(locked, tracker);
    }
  }

  private static Tracker tracker(ExperimentSpec spec) {
    return Tracker.of(spec.written(), "benchmark", spec.listener());
  }

  /** Reads the data at once, so that a refusal leaves no folder behind. */
  private static BiFunction<BenchmarkFolder, Tracker, Result> alone(ExperimentSpec spec) {
    BenchmarkRunner runner = new BenchmarkRunner(spec, "", BenchmarkSettings.of(spec.written()));
    return (locked, tracker) -> {
      TrackedRun tracked = tracker.open(locked.path(), locked.path(), runner::params);
      return publish("", runner.run(locked, tracked), locked.path(), tracked);
    };
  }

  private static Result rank(DatasetBenchmarks datasets, BenchmarkFolder locked, Tracker tracker) {
    TrackedRun tracked = tracker.open(locked.path(), locked.path(), Map::of);
    Map<String, Result> results = new LinkedHashMap<>();
    DatasetRanking ranking =
        datasets.run(
            locked,
            tracked,
            (name, found, own, part) -> results.put(name, publish(name, found, own, part)));
    ResultsDocument document = RankingPage.document(ranking);
    Path report = export(document, ranking.datasets(), locked.path());
    RankingPage.write(ranking, report);
    BenchmarkTracking.finish(tracked, ranking, document, locked.path());
    return new Result(
        document.answer(),
        document.synthetic(),
        ranking.reference().orElse(null),
        List.of(),
        document.notes(),
        report,
        null,
        List.of(),
        results,
        ranking.standings().stream()
            .map(each -> new Rank(each.label(), each.meanRank(), each.ratio()))
            .toList());
  }

  private static Result publish(
      String dataset, Comparison comparison, Path folder, TrackedRun tracked) {
    ResultsDocument document = ResultsDocument.of(comparison);
    Path report = export(document, Map.of(dataset, comparison), folder);
    ComparisonPage.write(comparison, report);
    BenchmarkTracking.finish(tracked, comparison, document, folder);
    return new Result(
        document.answer(),
        comparison.data().dataset().synthetic(),
        comparison.reference().map(ModelResults::label).orElse(null),
        comparison.models().stream().map(model -> summarise(model, comparison)).toList(),
        document.notes(),
        report,
        comparison.unit(),
        comparison.confidenceSet().stream().map(ModelResults::label).toList(),
        Map.of(),
        List.of());
  }

  /** Writes the tables, and returns the place of the page. */
  private static Path export(
      ResultsDocument document, Map<String, Comparison> datasets, Path folder) {
    write(folder.resolve(BenchmarkFolder.CSV), ResultsCsv.of(datasets));
    write(folder.resolve(BenchmarkFolder.MARKDOWN), TextExports.markdown(document));
    write(folder.resolve(BenchmarkFolder.LATEX), TextExports.latex(document));
    return folder.resolve(RunFolder.REPORT);
  }

  private static void write(Path file, String text) {
    AtomicFiles.writeText(file, out -> out.write(text));
  }

  private static Model summarise(ModelResults model, Comparison comparison) {
    return new Model(
        model.label(),
        model.failure(),
        errors(model.inFold(0), scored -> scored.metrics().validation()),
        errors(model, scored -> scored.scores(Condition.ALL)),
        model.fitSeconds(),
        model.mean(scored -> scored.breakdown().forecastMillis()),
        model.mean(ScoredRun::peakMegabytes),
        Math.round(model.mean(ScoredRun::parameters)),
        comparison.difference(model).map(Benchmark::difference).orElse(null),
        model.trained().stream().map(ScoredRun::folder).toList(),
        comparison.squaredDifference(model).map(Benchmark::difference).orElse(null));
  }

  private static Difference difference(Comparison.Difference found) {
    return new Difference(found.mae(), found.lower(), found.upper(), found.p(), found.holmP());
  }

  private static Errors errors(ModelResults model, Function<ScoredRun, Scores> part) {
    return new Errors(
        model.mean(scored -> part.apply(scored).all().mae()),
        model.mean(scored -> part.apply(scored).all().rmse()),
        model.mean(scored -> part.apply(scored).all().mape()));
  }
}
