package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import roadcast.cli.internal.Command;
import roadcast.cli.internal.ForecastDeviceFlag;
import roadcast.cli.internal.ForecastFlags;
import roadcast.cli.internal.ScoreTable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Evaluation;
import roadcast.training.IntervalScores;
import roadcast.training.Listener;
import roadcast.training.Run;
import roadcast.training.Scores;

final class EvaluateCommand extends Command {
  private record Json(
      List<Scores.AtStep> steps,
      Scores.Overall all,
      @Nullable IntervalScores intervals,
      LocalDateTime from,
      LocalDateTime to,
      int origins,
      boolean synthetic,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Json> targets) {
    static Json of(Evaluation.Result result) {
      Map<String, Json> targets = new LinkedHashMap<>();
      result.targets().forEach((name, own) -> targets.put(name, of(own)));
      return new Json(
          result.scores().steps(),
          result.scores().all(),
          result.intervals().orElse(null),
          result.from(),
          result.to(),
          result.origins(),
          result.synthetic(),
          targets);
    }
  }

  @Parameter(names = "--from", description = "The time of the first target to score")
  private @Nullable String from;

  @Parameter(names = "--to", description = "The time of the last target to score")
  private @Nullable String to;

  @Parameter(
      names = "--predictions",
      description =
          "Also write origin,time,node,step,forecast,actual to this .csv, .parquet or .arrow file")
  private @Nullable Path predictions;

  @Parameter(names = "--nodes", description = "Only these nodes in that file, separated by commas")
  private List<String> nodes = new ArrayList<>();

  @Parameter(names = "--steps", description = "Only these steps in that file, separated by commas")
  private List<Integer> steps = new ArrayList<>();

  @ParametersDelegate private ForecastFlags flags = new ForecastFlags();

  @ParametersDelegate private ForecastDeviceFlag device = new ForecastDeviceFlag();

  @Override
  public Usage usage() {
    return new Usage(
        "evaluate RUN [data.key=value] [covariates.key=value] [--from TIME] [--to TIME] [--predictions FILE.csv]",
        "Scores a run on its test period, or on other data",
        "runs/city data.values=july.csv --predictions july-forecasts.csv --steps 3,12");
  }

  @Override
  public Output run(Listener listener) {
    Evaluation evaluation =
        Run.open(Path.of(firstArgument("RUN")))
            .evaluation()
            .with(laterArguments())
            .device(device.name)
            .levels(flags.levels())
            .listener(listener);
    flags.point().ifPresent(evaluation::point);
    if (from != null) {
      evaluation.from(time(from, "--from"));
    }
    if (to != null) {
      LocalDateTime last = time(to, "--to");
      evaluation.to(last);
      if (to.strip().equals(last.toLocalDate().toString())) {
        listener.warning(
            "--to "
                + last.toLocalDate()
                + " means that day's first moment, so scoring ends at "
                + last
                + ". To include the day, give "
                + last.toLocalDate()
                + "T23:59:59.");
      }
    }
    if (predictions != null) {
      evaluation.predictions(predictions, nodes, steps);
    } else if (!nodes.isEmpty() || !steps.isEmpty()) {
      throw misuse("--nodes and --steps narrow the file of --predictions, which is missing");
    }
    Evaluation.Result result = evaluation.score();
    return new Output(
        Json.of(result),
        "Targets from "
            + result.from()
            + " to "
            + result.to()
            + ", "
            + Words.count(result.origins(), "origin")
            + ".\n"
            + ScoreTable.byTarget(result, result.targets(), EvaluateCommand::text)
            + (result.synthetic() ? ScoreTable.SYNTHETIC : ""));
  }

  private static String text(Evaluation.Result result) {
    String unit = result.unit().orElse(null);
    return ScoreTable.of(Map.of("", result.scores()), unit)
        + result.intervals().map(found -> ScoreTable.of(found, "targets", unit)).orElse("");
  }
}
