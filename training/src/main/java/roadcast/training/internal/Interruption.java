package roadcast.training.internal;

import java.util.concurrent.CancellationException;

/** Lets long work stop when its thread is interrupted. */
public final class Interruption {
  private Interruption() {}

  /** Throws if this thread has been interrupted, and leaves it so. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
  }

  /** What to throw in place of an {@link InterruptedException}. */
  public static CancellationException raise() {
    Thread.currentThread().interrupt();
    return new CancellationException("interrupted");
  }
}
