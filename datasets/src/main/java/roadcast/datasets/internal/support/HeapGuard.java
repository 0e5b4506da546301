package roadcast.datasets.internal.support;

import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;

/** Refuses data that the heap cannot hold. A remedy says how to need less. */
public final class HeapGuard {
  /** The rest of the heap is for working with the data. */
  private static final double USABLE_SHARE = 0.9;

  private static final String MORE = ", or give Java more memory with -Xmx";

  private HeapGuard() {}

  /** Makes something of about {@code bytes} bytes, which {@code what} describes in the plural. */
  public static <T> T allocate(
      long bytes, String place, String what, String remedy, Supplier<T> maker) {
    requireRoom(bytes, place, what, remedy);
    try {
      return maker.get();
    } catch (OutOfMemoryError e) {
      throw tooMuch(bytes, place, what, remedy, e);
    }
  }

  /** Refuses at once what is plainly too large. */
  public static void requireRoom(long bytes, String place, String what, String remedy) {
    if (bytes > room()) {
      throw tooMuch(bytes, place, what, remedy, null);
    }
  }

  /** The most bytes that data may take. */
  public static long room() {
    return (long) (USABLE_SHARE * Runtime.getRuntime().maxMemory());
  }

  /** The refusal of {@code bytes}, which names a heap that would do. */
  public static BadInputException tooMuch(
      long bytes, String place, String what, String remedy, @Nullable OutOfMemoryError cause) {
    long enough = Math.max(bytes, Runtime.getRuntime().maxMemory()) * 3 / 2;
    return refusal(
        place,
        String.format(Locale.ROOT, "%s need %,d MB,", what, bytes >> 20),
        remedy + MORE + ", as in ROADCAST_JAVA_OPTS=-Xmx" + ((enough >> 30) + 1) + "g",
        cause);
  }

  /** The refusal, whose problem is {@code subject} followed by "too much for Java's heap". */
  public static BadInputException exhausted(
      String place, String subject, String remedy, @Nullable OutOfMemoryError cause) {
    return refusal(place, subject, remedy + MORE, cause);
  }

  private static BadInputException refusal(
      String place, String subject, String remedy, @Nullable OutOfMemoryError cause) {
    long heap = Runtime.getRuntime().maxMemory();
    return RefusalKind.HEAP_FULL.refusal(
        place,
        String.format(Locale.ROOT, "%s too much for Java's heap of %,d MB", subject, heap >> 20),
        remedy,
        cause);
  }
}
