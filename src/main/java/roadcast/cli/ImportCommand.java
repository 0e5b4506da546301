package roadcast.cli;

import com.beust.jcommander.Parameter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import roadcast.training.Listener;

final class ImportCommand extends SettingsCommand {
  private record Json(Path file) {}

  @Parameter(names = "--out", description = "The Arrow file to write")
  private @Nullable Path out;

  @Override
  public Usage usage() {
    return new Usage(
        "import SETTINGS --out FILE.arrow",
        "Stores readings and graph in one Arrow file, usable as data.values",
        "data.values=speeds.csv graph.file=edges.csv --out city.arrow");
  }

  @Override
  public Output run(Listener listener) {
    Path file = required(out, "--out");
    settings(listener).importTo(file);
    return new Output(new Json(file), "Wrote " + file + ". Use it as data.values.\n");
  }
}
