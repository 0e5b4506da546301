package roadcast.datasets.internal.read;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.apache.commons.io.FilenameUtils;
import roadcast.datasets.internal.read.array.ArrayFiles;
import roadcast.datasets.internal.read.series.ReadingsSize;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.HeapGuard;

/**
 * Refuses files whose readings the heap cannot hold before most of them are read: arrays by their
 * headers, and tables by how many readings their first bytes hold.
 */
final class SizeOutlook {
  private static final String REMEDY = "Give a part of it";

  /**
   * The first rows may be denser than the rest, as a night's small counts are. So an estimate must
   * pass the heap by LEAST_MARGIN, and by one heap more for each time that TELLING_BYTES exceeds
   * what has been read.
   */
  private static final double LEAST_MARGIN = 1.1;

  private static final double TELLING_BYTES = 4e6;

  private final String name;
  private final long room;

  /** The bytes of the files that are not yet done, by extension: others may be packed otherwise. */
  private final Map<String, Long> waiting = new HashMap<>();

  private long bytesDone;
  private long size;
  private String kind = "";
  private DoubleSupplier share = () -> Double.NaN;

  SizeOutlook(String name, long room) {
    this.name = name;
    this.room = room;
  }

  /** Learns of all files, before any is read. */
  void expect(List<Path> files, DataSettings settings) {
    long readings = 0;
    for (Path file : files) {
      waiting.merge(extension(file), file.toFile().length(), Long::sum);
      // A lone array is refused by its reader, in its own terms.
      if (files.size() > 1) {
        readings += ArrayFiles.size(file, settings).map(ReadingsSize::readings).orElse(0L);
      }
    }
    if (Float.BYTES * readings > room) {
      throw HeapGuard.tooMuch(Float.BYTES * readings, name, "its arrays", "Give fewer files", null);
    }
  }

  /** Turns to the next file, of which {@code read} tells the share that is done, or NaN. */
  void begin(Path file, DoubleSupplier read) {
    bytesDone += size;
    waiting.merge(kind, -size, Long::sum);
    size = file.toFile().length();
    kind = extension(file);
    share = read;
  }

  private static String extension(Path file) {
    return FilenameUtils.getExtension(file.toString());
  }

  /** Takes the number of readings so far, without gaps and zeros, which take few bytes. */
  void check(long readings) {
    double part = share.getAsDouble() * size;
    double read = bytesDone + part;
    double bytes = Float.BYTES * readings / read * (bytesDone + waiting.getOrDefault(kind, 0L));
    if (bytes > room * (LEAST_MARGIN + TELLING_BYTES / read)) {
      throw HeapGuard.tooMuch((long) bytes, name, "by its first rows, its readings", REMEDY, null);
    }
  }
}
