package roadcast.training.internal.run;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.training.Listener;

/**
 * How a part's fit went. It is written after the model, and marks the part as done.
 *
 * @param seconds of all its attempts, less the epochs that were cut off
 * @param warm in an update, whether it went on from the earlier weights; otherwise null
 */
public record PartReport(
    double seconds,
    long parameters,
    List<Listener.Epoch> epochs,
    Remarks remarks,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Boolean warm) {
  public PartReport {
    epochs = List.copyOf(epochs);
    requireNonNull(remarks);
  }
}
