package roadcast.benchmarks.internal.comparison;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.Optional;
import roadcast.benchmarks.internal.breakdown.ErrorBreakdown;
import roadcast.datasets.BadInputException;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.run.JsonFile;
import roadcast.training.internal.run.StoredRun;

/**
 * A result that is kept beside a run. It counts only for the very fit that it was made from, and in
 * today's format; otherwise it is made again.
 */
record CachedResult<T>(String suffix, int format, Class<T> type) {
  static final CachedResult<ErrorBreakdown> BREAKDOWN =
      new CachedResult<>(".scores.json", 2, ErrorBreakdown.class);
  static final CachedResult<Double> PEAK_MEGABYTES =
      new CachedResult<>(".memory.json", 1, Double.class);

  private record Stored(int format, String run, JsonNode value) {}

  void write(Path run, StoredRun fit, T value) {
    JsonFile.write(file(run), new Stored(format, fit.digest(), Mappers.JSON.valueToTree(value)));
  }

  Optional<T> read(Path run) {
    try {
      Stored stored = JsonFile.read(file(run), Stored.class);
      return stored.format() == format && StoredRun.open(run).digest().equals(stored.run())
          ? Optional.ofNullable(Mappers.JSON.treeToValue(stored.value(), type))
          : Optional.empty();
    } catch (BadInputException | JsonProcessingException e) {
      Interruption.check();
      return Optional.empty();
    }
  }

  private Path file(Path run) {
    return run.resolveSibling(run.getFileName() + suffix);
  }
}
