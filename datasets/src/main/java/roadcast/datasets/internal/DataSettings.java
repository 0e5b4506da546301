package roadcast.datasets.internal;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Congestion;
import roadcast.datasets.Timeline;

/**
 * The {@code data} section. A null leaves the matter to the file.
 *
 * @param values the file of readings
 * @param start the time of the first row of a file without timestamps
 * @param end later rows are ignored
 * @param last only so much of the newest data is kept
 * @param header whether a CSV's first row names the nodes
 * @param target the name of the feature to forecast
 * @param congestion how the target shows congestion, where its quantity does not tell
 * @param missing values of the target that stand for no reading
 * @param carryForward how long a reading is carried forward into a gap
 */
public record DataSettings(
    @Nullable Path values,
    @Nullable LocalDateTime start,
    @Nullable Span interval,
    Timeline.@Nullable Days days,
    @Nullable LocalDateTime end,
    @Nullable Span last,
    @Nullable Boolean header,
    @Nullable String target,
    @Nullable Quantity quantity,
    @Nullable Congestion congestion,
    List<Double> missing,
    Span carryForward) {
  public static final DataSettings DEFAULTS =
      new DataSettings(
          null,
          null,
          null,
          null,
          null,
          null,
          null,
          null,
          null,
          null,
          List.of(),
          new Span(3, Span.Unit.HOURS));

  public DataSettings {
    missing = List.copyOf(missing);
    Require.that(
        interval == null || interval.amount() > 0, "interval", "it is 0", "Give one such as 5m");
    Require.that(last == null || last.amount() > 0, "last", "it is 0", "Give a length such as 8w");
  }
}
