package roadcast.datasets.internal.format;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongSupplier;
import org.apache.commons.io.input.ProxyInputStream;
import roadcast.datasets.BadInputException;

/** How much one file may unpack to, in all of its layers. */
public final class UnpackLimit {
  /** Real tables shrink by 3 to 30 times, and those with hardly a reading by about 200. */
  static final long MOST_TIMES = 500;

  private static final long ALWAYS = 32L << 20;
  private static final long NEVER_OVER = 256L << 30;

  private final String name;
  private final LongSupplier packed;
  private long spent;

  /** Limits a file whose size in bytes {@code packed} gives. A pipe's grows as it is read. */
  public UnpackLimit(String name, LongSupplier packed) {
    this.name = name;
    this.packed = packed;
  }

  public void spend(long bytes) {
    spent += Math.max(0, bytes);
    require(0);
  }

  /** Refuses the file if that many more bytes would be too much. */
  public void require(long more) {
    long allowed = Math.min(NEVER_OVER, Math.max(ALWAYS, MOST_TIMES * packed.getAsLong()));
    if (more > allowed - spent) {
      throw exceeded(
          allowed == NEVER_OVER ? (NEVER_OVER >> 30) + " GB" : MOST_TIMES + " times its size");
    }
  }

  BadInputException exceeded(String limit) {
    return new BadInputException(
        name,
        "it unpacks to over the limit of " + limit,
        "If it does hold readings, unpack it or save it uncompressed");
  }

  /** Counts what a stream unpacks, and names its failures. */
  public InputStream watch(InputStream unpacking, String part, String format) {
    return new ProxyInputStream(unpacking) {
      @Override
      protected void afterRead(int count) {
        spend(count);
      }

      @Override
      protected void handleIOException(IOException e) {
        throw failure(part, format, e);
      }
    };
  }

  /** Why a stream could not be unpacked. */
  public static BadInputException failure(String part, String format, IOException cause) {
    return cause instanceof EOFException || String.valueOf(cause.getMessage()).contains("Truncated")
        ? DamagedInput.cutOff(part, format, cause)
        : DamagedInput.of(part, format, cause);
  }
}
