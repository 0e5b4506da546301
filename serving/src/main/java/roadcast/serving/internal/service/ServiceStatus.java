package roadcast.serving.internal.service;

import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.serving.internal.monitor.Accuracy;
import roadcast.serving.internal.monitor.Alert;

/**
 * How a service stands after its last change.
 *
 * @param latest the time of the history's last step
 * @param advanced when a reading last moved that on, or else when the service started
 * @param steps how many the history holds
 * @param closed the last alerts that have closed
 */
public record ServiceStatus(
    @Nullable LocalDateTime latest,
    Instant advanced,
    int steps,
    List<Alert> alerts,
    List<Alert> closed,
    Accuracy accuracy) {
  /** That of an open alert of a kind, or null. */
  public @Nullable String message(Alert.Kind kind) {
    return alerts.stream()
        .filter(alert -> alert.kind() == kind)
        .map(Alert::message)
        .findAny()
        .orElse(null);
  }
}
