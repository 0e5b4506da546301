package roadcast.cli;

import com.beust.jcommander.Parameter;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import roadcast.cli.internal.Command;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Simulation;
import roadcast.datasets.internal.format.output.OutputFormat;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Listener;

final class SimulateCommand extends Command {
  private record Json(
      Path file, int nodes, int days, long intervalSeconds, long seed, boolean synthetic) {}

  @Parameter(names = "--nodes", description = "Road links (default: 100)")
  private int nodes = 100;

  @Parameter(names = "--days", description = "Days of readings (default: 28)")
  private int days = 28;

  @Parameter(names = "--interval", description = "The time between readings (default: 5m)")
  private String interval = "5m";

  @Parameter(names = "--seed", description = "The source of all randomness (default: 0)")
  private long seed;

  @Parameter(names = "--out", description = "The Arrow file to write")
  private @Nullable Path out;

  @Override
  public Usage usage() {
    return new Usage(
        "simulate --nodes N --days D --interval 5m --out FILE.arrow",
        "Makes a synthetic road network with congestion that spreads",
        "--nodes 500 --days 28 --out synthetic.arrow");
  }

  @Override
  public Output run(Listener listener) {
    requireAtMost(0);
    Path file = required(out, "--out");
    Duration step =
        TimeSpan.parse(interval)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--interval",
                        Words.quote(interval) + " is not a length of time",
                        "Give one such as 5m"))
            .duration();
    OutputFormat.ARROW.misnamed(file).ifPresent(listener::warning);
    Simulation.write(nodes, days, step, seed, file);
    return new Output(
        new Json(file, nodes, days, step.toSeconds(), seed, true),
        "Wrote "
            + Words.count(days, "day")
            + " of synthetic speeds on "
            + Words.count(nodes, "link")
            + " to "
            + file
            + ". Use it as data.values.\n");
  }
}
