package roadcast.cli;

import com.beust.jcommander.Parameter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.Communities;
import roadcast.benchmarks.internal.communities.CommunityResults;
import roadcast.cli.internal.ScoreTable;
import roadcast.cli.internal.TextTable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Experiment;
import roadcast.training.Listener;

final class CommunitiesCommand extends SettingsCommand {
  @Parameter(
      names = "--out",
      description = "The folder to write; earlier communities in it are replaced")
  private @Nullable Path out;

  @Parameter(
      names = "--studies",
      description = "Any of weekday, time-of-day and threshold, with commas between")
  private @Nullable String studies;

  @Parameter(names = "--threads", description = "Threads (default: the allocated cores)")
  private @Nullable Integer threads;

  @Override
  public Usage usage() {
    return new Usage(
        "communities SETTINGS --out DIR",
        "Finds the links that move together, and those worth monitoring",
        "data.values=speeds.csv --studies weekday,threshold --out runs/communities");
  }

  @Override
  public Output run(Listener listener) {
    Path folder = required(out, "--out");
    Experiment experiment = settings(listener);
    experiment =
        studies == null ? experiment : experiment.with("communities.studies=[" + studies + "]");
    Communities.Result result =
        Communities.find(threads == null ? experiment : experiment.threads(threads), folder);
    StringBuilder text = new StringBuilder();
    if (!result.scores().isEmpty()) {
      TextTable table =
          new TextTable()
              .add(
                  "Estimated from",
                  "Links",
                  Words.heading("Test MAE", result.unit()),
                  Words.heading("RMSE", result.unit()),
                  "In 90% interval");
      for (Communities.Score score : result.scores()) {
        table.add(
            CommunityResults.title(score.source(), !result.monitors().isEmpty()),
            TextTable.number(score.links(), 0),
            TextTable.quantity(score.mae(), 3),
            TextTable.quantity(score.rmse(), 3),
            TextTable.number(score.coverage(), 1) + "%");
      }
      text.append(table.ofNumbers()).append('\n');
    }
    for (Communities.Stability study : result.studies()) {
      TextTable table =
          new TextTable()
              .add(
                  "Study by " + Words.of(study.study()),
                  "Threshold",
                  "Pairs",
                  "Communities",
                  "Alone",
                  "Agreement");
      for (Communities.Case each : study.cases()) {
        table.add(
            each.name(),
            TextTable.number(each.threshold(), 3),
            TextTable.number(each.pairs(), 0),
            TextTable.number(each.communities(), 0),
            TextTable.number(each.alone(), 0),
            TextTable.number(each.agreement(), 2));
      }
      text.append(table.ofNumbers()).append(study.summary()).append("\n\n");
    }
    result.findings().forEach(sentence -> text.append(sentence).append('\n'));
    text.append("The report is ").append(result.report()).append('\n');
    return new Output(result, text + (result.synthetic() ? ScoreTable.SYNTHETIC : ""));
  }
}
