package roadcast.training.internal.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import roadcast.datasets.internal.read.source.InputPaths;
import roadcast.datasets.internal.support.AtomicFiles;
import roadcast.datasets.internal.support.ReadFailure;
import roadcast.datasets.internal.support.Require;

/** Guards a command's inputs against its own output, under whatever name or link they go. */
public final class OutputGuard {
  private OutputGuard() {}

  /** Refuses an output file that is one of the inputs, or one that a folder or a glob brings in. */
  public static void requireApart(Path output, List<Path> inputs) {
    Require.that(
        inputs.stream().noneMatch(input -> isRead(output, input)),
        output.toString(),
        "it is also an input, which writing would destroy",
        "Write to another file");
  }

  /** Refuses an output file within a run's folder. */
  public static void requireOutside(Path output, Path run) {
    try {
      // Name by name, as a ".." after a folder that is yet to be made may lead anywhere.
      Path real = Objects.requireNonNull(output.toAbsolutePath().getRoot());
      for (Path name : output.toAbsolutePath()) {
        real = real.resolve(name).normalize();
        real = Files.exists(real) ? real.toRealPath() : real;
      }
      Require.that(
          !real.startsWith(run.toRealPath()),
          output.toString(),
          (real.equals(run.toRealPath()) ? "it is the run" : "it is inside the run")
              + ", which only training changes",
          "Write to another folder");
    } catch (IOException e) {
      throw AtomicFiles.failure(output, e);
    }
  }

  private static boolean isRead(Path output, Path input) {
    try {
      if (!Files.exists(output) || !InputPaths.exist(input)) {
        return false;
      }
      if (!Files.exists(input)) {
        return matches(output, input);
      }
      // Of what commands write, only a page can lie among tables without being read as one.
      boolean among =
          Files.isDirectory(input)
              && !output.toString().endsWith(".html")
              && output.toRealPath().startsWith(input.toRealPath());
      return among || Files.isSameFile(output, input);
    } catch (IOException e) {
      throw ReadFailure.of(input, e);
    }
  }

  private static boolean matches(Path file, Path glob) throws IOException {
    Path base = glob.toAbsolutePath();
    while (!Files.isDirectory(base)) {
      base = Objects.requireNonNull(base.getParent());
    }
    String pattern = base.relativize(glob.toAbsolutePath()).toString().replace("**/", "{**/,}");
    Path within = base.toRealPath().relativize(file.toRealPath());
    return !within.startsWith("..")
        && glob.getFileSystem().getPathMatcher("glob:" + pattern).matches(within);
  }
}
