package roadcast.serving.internal.service;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.support.Require;
import roadcast.serving.internal.feed.FeedRows;
import roadcast.training.Listener;
import roadcast.training.internal.pipeline.LoadedModel;
import roadcast.training.internal.scoring.Alignment;

/** Feeds recorded readings to a service, a step at a time. */
public final class Playback {
  /** The most readings that go in at once. */
  private static final int PIECE = 1_000_000;

  /**
   * What is played.
   *
   * @param pace how many times as fast as the clock; infinite for as fast as the service goes
   * @param from the first step that is played. By default, as much as the model can use comes
   *     before it, but no more than half of the file
   */
  public record Recording(Path file, double pace, @Nullable LocalDateTime from) {
    public Recording {
      Require.that(pace > 0, "--pace", pace + " is impossible", "Give a number above 0, or max");
    }
  }

  private final ForecastService service;
  private final Readings readings;
  private final double pace;
  private int next;
  private volatile boolean ended;

  /** Reads the file, and feeds what comes before the first step that is played. */
  public Playback(
      Recording recording, ServeOptions options, ForecastService service, Listener listener) {
    this.service = service;
    pace = recording.pace();
    LoadedModel model = service.run().model();
    String[] overrides = LoadedModel.ofReadings(options.overrides());
    Readings given = model.read(recording.file(), listener, overrides);
    readings = Alignment.of(given, model.plan(), recording.file().toString()).readings();
    Timeline timeline = readings.timeline();
    LocalDateTime from = recording.from();
    long first =
        from == null
            ? Math.max(model.history(), Math.min(model.reach(), readings.steps() / 2))
            : timeline.ceiling(from);
    Require.that(
        from == null || (first >= 0 && first < readings.steps()),
        "--from",
        from + " is not within the recording",
        "Give a time from " + timeline.start() + " to " + timeline.time(readings.steps() - 1L));
    LocalDateTime kept = service.status().latest();
    long known = kept == null ? 0 : Math.max(0, timeline.floor(kept) + 1);
    next = (int) Math.min(readings.steps(), Math.max(known, first - service.run().layout().keep()));
    ended = next >= readings.steps();
    int piece =
        Math.max(model.history() + 4, PIECE / readings.nodes().size() / readings.features().size());
    while (next < first) {
      feed((int) Math.min(first - next, piece));
    }
  }

  /** The time between two steps, on the clock. */
  public Duration period() {
    return Duration.ofNanos(
        (long) Math.max(1, readings.timeline().interval().toSeconds() * 1e9 / pace));
  }

  public boolean hasEnded() {
    return ended;
  }

  /** Feeds the next step. */
  public void advance() {
    if (!hasEnded()) {
      feed(1);
    }
  }

  private void feed(int steps) {
    FeedRows rows = new FeedRows();
    rows.addAll(readings.slice(next, next + steps), true);
    service.take(rows, List.of());
    next += steps;
    ended = next >= readings.steps();
  }
}
