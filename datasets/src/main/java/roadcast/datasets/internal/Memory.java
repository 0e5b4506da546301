package roadcast.datasets.internal;

import java.util.Locale;
import java.util.function.Supplier;
import roadcast.datasets.BadInputException;

/** Refuses data that the heap cannot hold. */
public final class Memory {
  /** The rest of the heap is for working with the data. */
  private static final double USABLE_SHARE = 0.9;

  private Memory() {}

  /**
   * Makes something of about so many bytes.
   *
   * @param what its description, in the plural
   * @param remedy how to need less; the advice to raise the heap is added
   */
  public static <T> T allocate(
      long bytes, String place, String what, String remedy, Supplier<T> maker) {
    long heap = Runtime.getRuntime().maxMemory();
    OutOfMemoryError failure = null;
    if (bytes <= USABLE_SHARE * heap) {
      try {
        return maker.get();
      } catch (OutOfMemoryError e) {
        failure = e;
      }
    }
    throw new BadInputException(
        place,
        String.format(
            Locale.ROOT,
            "%s need %,d MB, too much for Java's heap of %,d MB",
            what,
            bytes >> 20,
            heap >> 20),
        remedy + ", or give Java more memory with -Xmx",
        failure);
  }
}
