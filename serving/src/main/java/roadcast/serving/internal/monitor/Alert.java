package roadcast.serving.internal.monitor;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that an operator should know of. Times are those of the readings.
 *
 * @param opened null if it arose before any reading
 * @param closed null while it is open
 * @param nodes all that it has held, of which the message names the worst at the time
 * @param probability that of expected congestion, at the worst node and step
 */
public record Alert(
    long id,
    Kind kind,
    @Nullable LocalDateTime opened,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable LocalDateTime closed,
    List<String> nodes,
    String message,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double probability) {
  /** What it is about, the most urgent first. */
  public enum Kind {
    STORAGE,
    FEED,
    MODEL,
    INCIDENT,
    CONGESTION,
    DRIFT,
    STUCK,
    SILENT
  }
}
