package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.Report;
import roadcast.cli.internal.ScoreTable;
import roadcast.cli.internal.TextTable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.Run;
import roadcast.training.Scores;
import roadcast.training.internal.run.Metrics;
import roadcast.training.internal.run.RunFolder;

final class TrainCommand extends SettingsCommand {

  @Parameter(names = "--out", description = "The run's folder; the same command resumes it")
  private @Nullable Path out;

  @Parameter(
      names = "--overwrite",
      description = "Replace the run, which stays usable until the new one is complete")
  private boolean overwrite;

  @ParametersDelegate private FitFlags flags = new FitFlags();

  @Override
  public Usage usage() {
    return new Usage(
        "train SETTINGS --out RUN",
        "Fits a model, scores it on validation and test, and writes its report",
        "configs/stgcn.yaml data.values=speeds.csv training.epochs=5 --out runs/city");
  }

  @Override
  public Output run(Listener listener) {
    Experiment experiment = flags.apply(settings(listener));
    Run run =
        Report.train(overwrite ? experiment.overwriting() : experiment, required(out, "--out"));
    return new Output(
        metrics(run),
        ScoreTable.byTarget(run, run.targets(), TrainCommand::text)
            + (run.synthetic() ? ScoreTable.SYNTHETIC : "")
            + "Fitted "
            + Words.count(run.parameters(), "parameter")
            + " in "
            + TextTable.number(run.fitSeconds(), 1)
            + " s. The run is in "
            + run.folder()
            + (Files.isRegularFile(run.folder().resolve(RunFolder.REPORT))
                ? ", with its " + RunFolder.REPORT
                : "")
            + ".\n");
  }

  private static Metrics metrics(Run run) {
    Map<String, Metrics> targets = new LinkedHashMap<>();
    run.targets().forEach((name, own) -> targets.put(name, metrics(own)));
    return new Metrics(
        run.fitSeconds(),
        run.validation(),
        run.test().orElse(null),
        run.intervals().orElse(null),
        run.parameters(),
        run.parts(),
        run.synthetic(),
        targets);
  }

  private static String text(Run run) {
    Map<String, Scores> sets = new LinkedHashMap<>();
    sets.put("Validation", run.validation());
    run.test().ifPresent(scores -> sets.put("Test", scores));
    String unit = run.unit().orElse(null);
    return ScoreTable.of(sets, unit)
        + run.intervals().map(found -> ScoreTable.of(found, "test targets", unit)).orElse("");
  }
}
