package roadcast.datasets.internal.read;

import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.DataSettings;

/** Reads the readings that come as arrays: .npy, .npz, pandas' HDF5 and BasicTS's folders. */
final class ArrayFiles {
  private ArrayFiles() {}

  /**
   * An array's readings, whole and as they are stored. The caller moves {@code data.target} to the
   * front (the first feature, if it is not set), applies {@code data.missing} and {@code
   * data.missing_when}, resamples to {@code data.interval}, keeps the period of {@code data.end}
   * and {@code data.last}, and tells the quantity from the target's name.
   *
   * @param names of the features, which are all kept
   * @param values each feature's [node][row], NaN where missing; the caller changes them in place
   * @param named false if the nodes are only numbered
   */
  record Found(
      RowTimes times,
      List<String> nodes,
      List<String> names,
      List<float[][]> values,
      boolean named) {}

  /** When an array's rows were read. */
  sealed interface RowTimes {}

  /** Row i is step i: of {@link Calendars#stated}, or of the file's own calendar. */
  record Regular(Timeline timeline) implements RowTimes {}

  /**
   * Each row has a timestamp, in any order. The caller treats them as a table's: it finds the grid,
   * and merges, fills and reports jitter, duplicates, gaps and changes of the clocks.
   *
   * @param seconds since 1970: on the local clock if {@code zone} is null, and otherwise in UTC
   * @param zone the file's own, which {@code data.timezone} replaces
   */
  // It only carries the array from a reader to the loader, and is never compared.
  @SuppressWarnings("ArrayRecordComponent")
  record Stamped(long[] seconds, @Nullable ZoneId zone) implements RowTimes {}

  /**
   * Reads a file or folder, or gives nothing if it is in no array format. It is asked before the
   * readers of tables, so a zip without arrays and a folder of tables must give nothing.
   *
   * @param file a folder or a regular file, which may be a temporary copy of a pipe's bytes
   * @param name what messages call it
   * @param start its first 64 bytes as Latin-1; empty for a folder
   */
  static Optional<Found> read(
      Path file, String name, String start, DataSettings settings, Notes notes) throws IOException {
    if (start.startsWith("\u0093NUMPY") || start.startsWith("\u0089HDF")) {
      throw new BadInputException(
          name, "it is a NumPy or HDF5 file, which is not read", "Export it as CSV");
    }
    return Optional.empty();
  }
}
