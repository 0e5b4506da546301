package roadcast.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.Sweep;
import roadcast.cli.internal.LeaderboardText;
import roadcast.cli.internal.ScoreTable;
import roadcast.training.Experiment;
import roadcast.training.Listener;

final class SweepCommand extends SettingsCommand {
  private static final int ROWS = 10;

  @Parameter(
      names = "--out",
      description =
          "The sweep's folder; the same command resumes it, and a larger budget extends it")
  private @Nullable Path out;

  @Parameter(
      names = "--overwrite",
      description = "Discard a sweep whose settings or data have changed")
  private boolean overwrite;

  @ParametersDelegate private FitFlags flags = new FitFlags();

  @Override
  public Usage usage() {
    return new Usage(
        "sweep SETTINGS --out DIR",
        "Searches settings for the lowest validation error, and writes the best",
        "configs/sweeps/stid.yaml data.values=speeds.csv sweep.time=2h --out runs/search");
  }

  @Override
  public Output run(Listener listener) {
    Experiment experiment = flags.apply(settings(listener));
    Sweep.Result result =
        Sweep.run(overwrite ? experiment.overwriting() : experiment, required(out, "--out"));
    String text =
        LeaderboardText.table(result.board(), ROWS)
            + LeaderboardText.tally(result.board())
            + ".\n\n"
            + result.answer()
            + "\n"
            + result.notes().stream().map(note -> note + "\n").collect(Collectors.joining())
            + (result.synthetic() ? ScoreTable.SYNTHETIC : "")
            + "Its settings are "
            + result.best()
            + ", and its run is "
            + result.run()
            + "\nThe report is "
            + result.report()
            + "\n";
    return new Output(result, text, result.succeeded());
  }
}
