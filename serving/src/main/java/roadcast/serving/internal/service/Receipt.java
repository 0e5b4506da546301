package roadcast.serving.internal.service;

import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of a request's readings.
 *
 * @param latest the time of the history's last step
 */
public record Receipt(
    int accepted,
    int tooLate,
    int atWeekends,
    List<String> unknownNodes,
    @Nullable LocalDateTime latest,
    List<String> warnings) {}
