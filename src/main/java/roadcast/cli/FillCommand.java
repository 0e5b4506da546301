package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.ScoreTable;
import roadcast.cli.internal.TextTable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Experiment;
import roadcast.training.FillSummary;
import roadcast.training.Listener;

final class FillCommand extends Command {
  private record Json(String file, @JsonUnwrapped FillSummary summary) {}

  @Parameter(names = "--values", description = "The readings with gaps, as forecast takes them")
  private @Nullable Path values;

  @Parameter(names = "--out", description = "The table to write: .csv, .csv.gz, .parquet or .arrow")
  private @Nullable Path out;

  @Parameter(
      names = "--threads",
      description = "They change only the time it takes (default: the allocated cores)")
  private @Nullable Integer threads;

  @Override
  public Usage usage() {
    return new Usage(
        "fill RUN --values FILE --out FILE.csv [data.key=value]",
        "Writes readings with every gap estimated, and marks the estimates",
        "runs/city --values june.csv --out june-complete.csv");
  }

  @Override
  public Output run(Listener listener) {
    Path run = Path.of(firstArgument("RUN"));
    Path file = required(out, "--out");
    Experiment experiment = Experiment.of(laterArguments()).listener(listener);
    experiment = values == null ? experiment : experiment.values(values);
    experiment = threads == null ? experiment : experiment.threads(threads);
    FillSummary summary = experiment.fillTo(run, file);
    return new Output(
        new Json(file.toString(), summary),
        "Wrote "
            + Words.count(summary.values(), "value")
            + " of "
            + Words.count(summary.nodes(), "node")
            + " to "
            + file
            + ", with "
            + Words.count(summary.filled(), "estimate")
            + " ("
            + TextTable.number(100.0 * summary.filled() / summary.values(), 1)
            + "%).\n"
            + (summary.synthetic() ? ScoreTable.SYNTHETIC : ""));
  }
}
