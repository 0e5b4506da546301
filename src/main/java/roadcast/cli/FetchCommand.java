package roadcast.cli;

import com.beust.jcommander.Parameter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import roadcast.cli.internal.Command;
import roadcast.training.Listener;
import roadcast.training.PublicDatasets;

final class FetchCommand extends Command {
  private record Json(String name, Path folder) {}

  @Parameter(
      names = "--from",
      description = "A folder, or a mirror's address, that has the files under their own names")
  private @Nullable String from;

  @Override
  public Usage usage() {
    return new Usage(
        "fetch NAME", "Downloads a public dataset into the cache, for data.name", "metr-la");
  }

  @Override
  public Output run(Listener listener) {
    String name = firstArgument("NAME, one of " + String.join(", ", PublicDatasets.names()) + ",");
    requireAtMost(1);
    Path folder =
        from == null
            ? PublicDatasets.fetch(name, listener)
            : PublicDatasets.fetch(name, from, listener);
    return new Output(
        new Json(name, folder), "It is in " + folder + ". Use it with data.name=" + name + ".\n");
  }
}
