package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.Report;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.ScoreTable;
import roadcast.cli.internal.TextTable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Experiment;
import roadcast.training.IntervalScores;
import roadcast.training.Listener;
import roadcast.training.Run;
import roadcast.training.Scores;
import roadcast.training.UpdateSummary;

final class UpdateCommand extends Command {
  private record Json(
      String run,
      @JsonUnwrapped UpdateSummary summary,
      @Nullable IntervalScores intervals,
      double fitSeconds,
      boolean synthetic) {}

  @Parameter(
      names = "--values",
      description = "The newer readings, alone or with the older ones, as forecast takes them")
  private @Nullable Path values;

  @Parameter(names = "--out", description = "The new run's folder; the same command resumes it")
  private @Nullable Path out;

  @Parameter(
      names = "--overwrite",
      description = "Replace the run in --out, which stays usable until the new one is complete")
  private boolean overwrite;

  @ParametersDelegate private SettingsCommand.FitFlags flags = new SettingsCommand.FitFlags();

  @Override
  public Usage usage() {
    return new Usage(
        "update RUN --values FILE --out NEW [key=value]",
        "Trains on from a run's weights on newer readings, and compares the two",
        "runs/city --values last-week.csv --out runs/city-2");
  }

  @Override
  public Output run(Listener listener) {
    Path from = Path.of(firstArgument("RUN"));
    Path to = required(out, "--out");
    Experiment experiment = flags.apply(Experiment.of(laterArguments()).listener(listener));
    experiment = values == null ? experiment : experiment.values(values);
    Run run = Report.update(overwrite ? experiment.overwriting() : experiment, from, to);
    UpdateSummary summary = run.update().orElseThrow();
    return new Output(
        new Json(
            to.toString(),
            summary,
            run.intervals().orElse(null),
            run.fitSeconds(),
            run.synthetic()),
        text(run, summary));
  }

  private static String text(Run run, UpdateSummary summary) {
    Map<String, String> targets = new LinkedHashMap<>();
    for (UpdateSummary.Errors errors : summary.targets()) {
      targets.put(errors.target(), text(run.targets().getOrDefault(errors.target(), run), errors));
    }
    return "From "
        + summary.from()
        + " to "
        + summary.to()
        + ", which neither run trained on"
        + (summary.added().isEmpty() && summary.dropped().isEmpty()
            ? ":\n"
            : ", at the nodes that both have:\n")
        + (targets.size() == 1
            ? String.join("", targets.values())
            : ScoreTable.byTarget("", targets, text -> text))
        + nodes("Added", summary.added())
        + nodes("Dropped", summary.dropped())
        + (run.synthetic() ? ScoreTable.SYNTHETIC : "")
        + how(summary)
        + " in "
        + TextTable.number(run.fitSeconds(), 1)
        + " s. The new run is in "
        + run.folder()
        + ".\n";
  }

  private static String text(Run run, UpdateSummary.Errors errors) {
    Map<String, Scores> sets = new LinkedHashMap<>();
    sets.put("Old", errors.before());
    sets.put("New", errors.after());
    String unit = run.unit().orElse(null);
    return ScoreTable.of(sets, unit)
        + run.intervals().map(found -> ScoreTable.of(found, "new run's targets", unit)).orElse("");
  }

  private static String nodes(String what, List<String> names) {
    return names.isEmpty() ? "" : what + " " + Words.listed(names, "node") + ".\n";
  }

  private static String how(UpdateSummary summary) {
    if (summary.refittedParts() == 0) {
      return "Trained on from the old weights";
    }
    return summary.warmParts() == 0
        ? "The model could not start warm, and was fitted anew"
        : "Trained on "
            + Words.count(summary.warmParts(), "subgraph")
            + " from the old weights, and fitted "
            + summary.refittedParts()
            + " anew,";
  }
}
