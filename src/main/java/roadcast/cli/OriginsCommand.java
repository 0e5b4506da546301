package roadcast.cli;

import com.beust.jcommander.Parameter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Listener;

final class OriginsCommand extends SettingsCommand {
  private record Listed(int origins, Path file) {}

  @Parameter(
      names = "--out",
      description = "The .csv, .parquet or .arrow file of origin,part,fold to write")
  private @Nullable Path out;

  @Override
  public Usage usage() {
    return new Usage(
        "origins SETTINGS --out FILE.csv",
        "Lists the times that a benchmark forecasts from, for another tool",
        "configs/benchmark.yaml data.values=speeds.csv --out origins.csv");
  }

  @Override
  public Output run(Listener listener) {
    Path file = required(out, "--out");
    int count = settings(listener).originsTo(file);
    return new Output(
        new Listed(count, file),
        "Wrote "
            + Words.count(count, "origin")
            + " to "
            + file
            + ". An origin is the time of the first step that is forecast.\n");
  }
}
