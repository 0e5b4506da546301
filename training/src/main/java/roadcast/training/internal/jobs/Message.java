package roadcast.training.internal.jobs;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import roadcast.training.internal.Mappers;

/**
 * What a child process tells its parent: one line of JSON after a marker. Native libraries print to
 * the same stream, and whatever has no marker goes to the log.
 */
record Message(Kind kind, JsonNode body) {
  private static final String MARKER = "@roadcast ";

  enum Kind {
    NOTE,
    WARNING,
    FITTING,
    STEP,
    EPOCH,
    FITTED,
    /** The answer to the request, which ends it, as do the two below. */
    RESULT,
    BAD_INPUT,
    FAILURE
  }

  /** The body of {@link Kind#BAD_INPUT}. */
  record Refusal(String place, String problem, String remedy) {}

  static String line(Kind kind, Object body) {
    return MARKER + Mappers.line(new Message(kind, Mappers.JSON.valueToTree(body)));
  }

  /** Empty for a line that is no message, or one that other output broke into. */
  static Optional<Message> parse(String line) {
    int marker = line.indexOf(MARKER);
    if (marker < 0) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          Mappers.JSON.readValue(line.substring(marker + MARKER.length()), Message.class));
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
  }

  <T> T as(Class<T> type) {
    return Mappers.JSON.convertValue(body, type);
  }
}
