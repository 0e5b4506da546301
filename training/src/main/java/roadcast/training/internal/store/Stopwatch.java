package roadcast.training.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;

/** The time that a fit has taken, carried from one attempt to the next. */
public final class Stopwatch {
  private static final long SAVE_NANOS = 1_000_000_000;

  private final Path file;
  private final double earlier;
  private final long start = System.nanoTime();
  private long saved = start;

  Stopwatch(Path file) {
    this.file = file;
    this.earlier = Files.exists(file) ? JsonFile.read(file, Double.class) : 0;
  }

  public double seconds() {
    return earlier + (System.nanoTime() - start) / 1e9;
  }

  /** Records that the time so far has led to work that will be kept. */
  public synchronized void keep() {
    if (System.nanoTime() - saved >= SAVE_NANOS) {
      saved = System.nanoTime();
      JsonFile.write(file, seconds());
    }
  }
}
