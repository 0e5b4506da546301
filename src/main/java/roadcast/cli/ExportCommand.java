package roadcast.cli;

import com.beust.jcommander.Parameter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import roadcast.cli.internal.Command;
import roadcast.datasets.internal.support.Words;
import roadcast.training.Listener;
import roadcast.training.Run;

final class ExportCommand extends Command {
  private record Json(String file, long parameters) {}

  @Parameter(names = "--out", description = "The .safetensors file to write")
  private @Nullable Path out;

  @Override
  public Usage usage() {
    return new Usage(
        "export RUN --out FILE.safetensors",
        "Writes a neural model's named weights, with its settings and scaler",
        "runs/city --out city.safetensors");
  }

  @Override
  public Output run(Listener listener) {
    Path folder = Path.of(firstArgument("RUN"));
    Path file = required(out, "--out");
    requireAtMost(1);
    Run run = Run.open(folder);
    run.exportTo(file);
    return new Output(
        new Json(file.toString(), run.parameters()),
        "Wrote " + Words.count(run.parameters(), "parameter") + " to " + file + ".\n");
  }
}
