package roadcast.training;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import roadcast.training.internal.Interruption;

/** Waits for what another thread or process does. */
public final class Await {
  private static final Duration LONGEST = Duration.ofMinutes(3);

  private Await() {}

  public static void until(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      Interruption.check();
      if (System.nanoTime() - start > LONGEST.toNanos()) {
        throw new AssertionError("It did not happen within " + LONGEST);
      }
      LockSupport.parkNanos(200_000);
    }
  }
}
