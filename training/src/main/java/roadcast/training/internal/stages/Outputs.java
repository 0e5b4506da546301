package roadcast.training.internal.stages;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import roadcast.datasets.internal.ReadFailure;
import roadcast.datasets.internal.Require;
import roadcast.training.internal.settings.Settings;

/** Guards a command's inputs against its own output. */
public final class Outputs {
  private Outputs() {}

  /** Refuses an output file that is the readings or the graph. */
  public static void requireApart(Path output, Settings settings) {
    for (Path input :
        Stream.of(settings.data().values(), settings.graph().file())
            .filter(Objects::nonNull)
            .toList()) {
      try {
        Require.that(
            !Files.exists(output) || !Files.exists(input) || !Files.isSameFile(output, input),
            output.toString(),
            "it is also an input, which writing would destroy",
            "Write to another file");
      } catch (IOException e) {
        throw ReadFailure.of(input, e);
      }
    }
  }
}
