package roadcast.training.internal.stages;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import roadcast.datasets.internal.AtomicFiles;
import roadcast.datasets.internal.ReadFailure;
import roadcast.datasets.internal.Require;

/** Guards a command's inputs against its own output, under whatever name or link they go. */
public final class Outputs {
  private Outputs() {}

  /** Refuses an output file that is one of the inputs. */
  public static void requireApart(Path output, List<Path> inputs) {
    Require.that(
        inputs.stream().noneMatch(input -> same(output, input)),
        output.toString(),
        "it is also an input, which writing would destroy",
        "Write to another file");
  }

  /** Refuses an output file within a run's folder. */
  public static void requireOutside(Path output, Path run) {
    try {
      Path existing = output.toAbsolutePath();
      while (!Files.exists(existing)) {
        existing = Objects.requireNonNull(existing.getParent());
      }
      Require.that(
          !existing.toRealPath().startsWith(run.toRealPath()),
          output.toString(),
          "it is inside the run, which an evaluation never changes",
          "Write to another folder");
    } catch (IOException e) {
      throw AtomicFiles.failure(output, e);
    }
  }

  private static boolean same(Path output, Path input) {
    try {
      return Files.exists(output) && Files.exists(input) && Files.isSameFile(output, input);
    } catch (IOException e) {
      throw ReadFailure.of(input, e);
    }
  }
}
