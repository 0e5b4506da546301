package roadcast.cli;

import com.beust.jcommander.Parameter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.Report;
import roadcast.cli.internal.ScoreTable;
import roadcast.cli.internal.TextTable;
import roadcast.datasets.internal.format.output.OutputFormat;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Inspection;
import roadcast.training.Listener;

final class InspectCommand extends SettingsCommand {
  @Parameter(names = "--out", description = "Also write the check-up as this HTML page")
  private @Nullable Path out;

  @Override
  public Usage usage() {
    return new Usage(
        "inspect SETTINGS [--out FILE.html]",
        "Says how the data and the graph are understood, and what looks wrong",
        "data.values=speeds.csv graph.file=edges.csv");
  }

  @Override
  public Output run(Listener listener) {
    Inspection found =
        out == null ? settings(listener).inspect() : Report.inspect(settings(listener), out);
    found.warnings().forEach(listener::warning);
    Optional.ofNullable(out).flatMap(OutputFormat.HTML::misnamed).ifPresent(listener::warning);
    double coverage = 100.0 * found.observed() / found.nodes() / found.steps();
    TextTable table =
        new TextTable()
            .add("Nodes", TextTable.number(found.nodes(), 0))
            .add(
                "Steps",
                TextTable.number(found.steps(), 0)
                    + ", every "
                    + Words.duration(Duration.ofSeconds(found.intervalSeconds())))
            .add("Period", found.start() + " to " + found.end())
            .add("Features", String.join(", ", found.features()))
            .add(
                "Observed",
                TextTable.number((double) found.observed(), 0)
                    + " ("
                    + TextTable.number(coverage, 2)
                    + "%)")
            .add("Mean", Words.amount(TextTable.quantity(found.mean(), 3), found.unit()))
            .add(
                "Graph",
                Words.count(found.edges(), "directed edge")
                    + ", "
                    + Words.count(found.components(), "component"));
    return new Output(
        found,
        table.leftAligned()
            + "\n"
            + byFile(found.understood())
            + checkup(found)
            + (found.synthetic() ? ScoreTable.SYNTHETIC : "")
            + (out == null ? "" : "Wrote " + out + ".\n"));
  }

  /** The serious findings are among the warnings, which are on standard error. */
  private static String checkup(Inspection found) {
    List<String> minor =
        found.findings().stream()
            .filter(finding -> !finding.serious())
            .map(finding -> "  " + finding.problem() + ". " + finding.remedy() + ".\n")
            .toList();
    return "\nCheck-up: "
        + Words.count(found.warnings().size(), "warning")
        + (found.warnings().isEmpty() ? " and " : " (on stderr) and ")
        + Words.count(minor.size(), "minor finding")
        + (minor.isEmpty() ? ".\n" : ":\n")
        + String.join("", minor);
  }

  /** Sentences of the form "file: fact", with each file named once above its facts. */
  private static String byFile(List<String> sentences) {
    StringBuilder text = new StringBuilder();
    String file = "";
    for (String sentence : sentences) {
      List<String> pieces = List.of(sentence.split(": ", 2));
      if (pieces.size() == 1) {
        text.append(sentence);
      } else {
        text.append(pieces.get(0).equals(file) ? "" : pieces.get(0) + ":\n")
            .append("  ")
            .append(pieces.get(1));
      }
      text.append('\n');
      file = pieces.get(0);
    }
    return text.toString();
  }
}
