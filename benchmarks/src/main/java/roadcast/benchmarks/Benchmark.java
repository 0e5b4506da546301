package roadcast.benchmarks;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.Condition;
import roadcast.benchmarks.internal.comparison.BenchmarkFolder;
import roadcast.benchmarks.internal.comparison.BenchmarkRunner;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.benchmarks.internal.comparison.ScoredRun;
import roadcast.benchmarks.internal.report.ComparisonPage;
import roadcast.benchmarks.internal.report.Findings;
import roadcast.benchmarks.internal.report.ResultsCsv;
import roadcast.benchmarks.internal.report.TextExports;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.training.Experiment;
import roadcast.training.Scores;
import roadcast.training.internal.run.RunFolder;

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
   */
  public record Result(
      String answer,
      boolean synthetic,
      @Nullable String reference,
      List<Model> models,
      List<String> notes,
      Path report,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String unit) {
    /** Copies the lists. */
    public Result {
      models = List.copyOf(models);
      notes = List.copyOf(notes);
    }

    /** A result without a unit. */
    public Result(
        String answer,
        boolean synthetic,
        @Nullable String reference,
        List<Model> models,
        List<String> notes,
        Path report) {
      this(answer, synthetic, reference, models, notes, report, null);
    }

    /** Whether no model failed. */
    public boolean succeeded() {
      return models.stream().allMatch(model -> model.failure() == null);
    }
  }

  /**
   * A model's figures, as means over seeds. One that does not exist is NaN.
   *
   * @param model its label
   * @param failure why it has no figures
   * @param forecastMs for the whole network from one origin
   * @param difference from the reference, which itself has none
   * @param runs their folders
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
      List<Path> runs) {
    /** Copies the list. */
    public Model {
      runs = List.copyOf(runs);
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
    BenchmarkRunner runner = new BenchmarkRunner(Experiments.spec(experiment));
    try (BenchmarkFolder locked = new BenchmarkFolder(folder)) {
      return run(runner, locked);
    }
  }

  static Result run(BenchmarkRunner runner, BenchmarkFolder locked) {
    Comparison comparison = runner.run(locked);
    Path folder = locked.path();
    write(folder.resolve(BenchmarkFolder.CSV), ResultsCsv.of(comparison));
    write(folder.resolve(BenchmarkFolder.MARKDOWN), TextExports.markdown(comparison));
    write(folder.resolve(BenchmarkFolder.LATEX), TextExports.latex(comparison));
    Path report = folder.resolve(RunFolder.REPORT);
    ComparisonPage.write(comparison, report);
    return new Result(
        Findings.answer(comparison),
        comparison.data().dataset().synthetic(),
        comparison.reference().map(ModelResults::label).orElse(null),
        comparison.models().stream().map(model -> summarise(model, comparison)).toList(),
        Findings.notes(comparison),
        report,
        comparison.unit());
  }

  private static void write(Path file, String text) {
    AtomicFiles.writeText(file, out -> out.write(text));
  }

  private static Model summarise(ModelResults model, Comparison comparison) {
    return new Model(
        model.label(),
        model.failure(),
        errors(model, scored -> scored.metrics().validation()),
        errors(model, scored -> scored.scores(Condition.ALL)),
        model.fitSeconds(),
        model.mean(scored -> scored.breakdown().forecastMillis()),
        model.mean(ScoredRun::peakMegabytes),
        Math.round(model.mean(scored -> (double) scored.metrics().parameters())),
        comparison
            .difference(model)
            .map(
                found ->
                    new Difference(
                        found.mae(), found.lower(), found.upper(), found.p(), found.holmP()))
            .orElse(null),
        model.runs().stream().map(ScoredRun::folder).toList());
  }

  private static Errors errors(ModelResults model, Function<ScoredRun, Scores> part) {
    return new Errors(
        model.mean(scored -> part.apply(scored).all().mae()),
        model.mean(scored -> part.apply(scored).all().rmse()),
        model.mean(scored -> part.apply(scored).all().mape()));
  }
}
