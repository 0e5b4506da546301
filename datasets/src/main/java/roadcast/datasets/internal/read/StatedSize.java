package roadcast.datasets.internal.read;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.read.array.ArrayFiles;
import roadcast.datasets.internal.read.series.ReadingsSize;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.datasets.internal.support.HeapGuard;

/** The size that readings will have, where a file's header tells it before any is read. */
public final class StatedSize {
  private StatedSize() {}

  /** Nothing for a table, for a faulty file, and under any setting that might change the size. */
  public static Optional<ReadingsSize> of(DataSettings data) {
    Path file = data.values();
    if (file == null || !Files.isRegularFile(file)) {
      return Optional.empty();
    }
    DataSettings usual = DataSettings.DEFAULTS;
    DataSettings rest =
        data.with(
            draft -> {
              draft.values = null;
              draft.key = null;
              draft.names = null;
              draft.quantity = null;
              draft.timezone = null;
              draft.range = null;
              draft.missing = usual.missing();
              // These only describe a NumPy array.
              if (file.toString().endsWith(".npy")) {
                draft.start = null;
                draft.interval = null;
                draft.days = null;
                draft.features = null;
                draft.target = null;
              }
            });
    return rest.equals(usual)
        ? ArrayFiles.size(file, data).or(() -> ofStore(file))
        : Optional.empty();
  }

  /** Whether the file is an array that its reader will refuse at once. A store takes no heap. */
  public static boolean isBeyondHeap(DataSettings data) {
    return Optional.ofNullable(data.values())
        .flatMap(file -> ArrayFiles.size(file, data))
        .filter(size -> Float.BYTES * size.readings() > HeapGuard.room())
        .isPresent();
  }

  private static Optional<ReadingsSize> ofStore(Path file) {
    try {
      Readings mapped = ArrowStore.read(file).readings();
      return Optional.of(
          new ReadingsSize(mapped.steps(), mapped.nodes().size(), mapped.features().size()));
    } catch (BadInputException noStore) {
      return Optional.empty();
    }
  }
}
