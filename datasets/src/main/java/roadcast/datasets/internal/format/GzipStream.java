package roadcast.datasets.internal.format;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks gzip. Parsing takes far longer than unpacking, so at the first stretch that is packed
 * more densely than tables are, a file is unpacked once on its own and held to the limits.
 */
public final class GzipStream extends ProxyInputStream {
  private static final long SHORT_STRETCH = 1L << 20;
  private static final long SUSPECT_TIMES = UnpackLimit.MOST_TIMES / 2;

  /** This much at over the limit's ratio settles it, however large the file is. */
  private static final long LONG_STRETCH = 256L << 20;

  private static final int BUFFER = 1 << 16;

  private final GzipCompressorInputStream gzip;
  private @Nullable Path unchecked;
  private long unpacked;
  private long packedBefore;

  private GzipStream(GzipCompressorInputStream gzip, @Nullable Path file) {
    super(gzip);
    this.gzip = gzip;
    unchecked = file;
  }

  /** Unpacks some bytes; {@code file} holds the same, unless they can be read only once. */
  public static InputStream open(InputStream packed, @Nullable Path file) throws IOException {
    return new GzipStream(members(packed), file);
  }

  /** The JDK's own reader may stop between the members of a file that comes through a pipe. */
  private static GzipCompressorInputStream members(InputStream packed) throws IOException {
    return GzipCompressorInputStream.builder()
        .setInputStream(packed)
        .setDecompressConcatenated(true)
        .get();
  }

  @Override
  protected void afterRead(int count) throws IOException {
    unpacked += Math.max(0, count);
    Path file = unchecked;
    if (file != null && unpacked >= SHORT_STRETCH) {
      long packed = gzip.getCompressedCount() - packedBefore;
      if (unpacked > SUSPECT_TIMES * packed) {
        unchecked = null;
        check(file);
      }
      packedBefore += packed;
      unpacked = 0;
    }
  }

  private static void check(Path file) throws IOException {
    long size = Files.size(file);
    UnpackLimit limit = new UnpackLimit(file.toString(), () -> size);
    try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file), BUFFER);
        GzipCompressorInputStream gzip = members(bytes)) {
      byte[] buffer = new byte[BUFFER];
      long stretch = 0;
      long packedBefore = 0;
      for (int count = gzip.read(buffer); count >= 0; count = gzip.read(buffer)) {
        limit.spend(count);
        stretch += count;
        if (stretch >= LONG_STRETCH) {
          if (stretch > UnpackLimit.MOST_TIMES * (gzip.getCompressedCount() - packedBefore)) {
            throw limit.exceeded(
                UnpackLimit.MOST_TIMES
                    + " times its size, for "
                    + (LONG_STRETCH >> 20)
                    + " MB on end");
          }
          packedBefore = gzip.getCompressedCount();
          stretch = 0;
        }
      }
    }
  }
}
