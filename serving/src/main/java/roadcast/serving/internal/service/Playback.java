package roadcast.serving.internal.service;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.support.Require;
import roadcast.serving.internal.feed.FeedRows;
import roadcast.training.Listener;
import roadcast.training.internal.pipeline.LoadedModel;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.scoring.Alignment;

/** Feeds recorded readings to a service, a step at a time. */
public final class Playback {
  /** The most readings that go in at once. */
  private static final int PIECE = 1_000_000;

  /**
   * What is played.
   *
   * @param pace how many times as fast as the clock; infinite for as fast as the service goes
   * @param from the first step that is played; by default, the first of the run's test period, if
   *     the file has it
   */
  public record Recording(Path file, double pace, @Nullable LocalDateTime from) {
    public Recording {
      Require.that(pace > 0, "--pace", pace + " is impossible", "Give a number above 0, or max");
    }
  }

  private final ForecastService service;
  private final Readings readings;
  private final double pace;
  private volatile int next;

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
    long first = from == null ? defaultStart(model, readings) : timeline.ceiling(from);
    Require.that(
        from == null || (first >= 0 && first < readings.steps()),
        "--from",
        from + " is not within the recording",
        "Give a time from " + timeline.start() + " to " + timeline.time(readings.steps() - 1L));
    LocalDateTime unseen = firstUnseen(model.plan());
    if (!timeline.time(first).isBefore(unseen)) {
      // The history that leads up to the replay would flatter the model.
      service.scoreFrom(unseen);
    }
    LocalDateTime kept = service.status().latest();
    long known = kept == null ? 0 : Math.max(0, timeline.floor(kept) + 1);
    next = (int) Math.min(readings.steps(), Math.max(known, first - service.run().layout().keep()));
    int piece =
        Math.max(model.history() + 4, PIECE / readings.nodes().size() / readings.features().size());
    while (next < first) {
      feed((int) Math.min(first - next, piece));
    }
    caveat().ifPresent(listener::warning);
  }

  /**
   * The first step after the run's validation. A file that does not lead up to it starts after as
   * many steps as the model can use, but no more than half of its own.
   */
  private static long defaultStart(LoadedModel model, Readings readings) {
    long unseen = readings.timeline().ceiling(firstUnseen(model.plan()));
    return unseen >= Math.max(1, model.history()) && unseen < readings.steps()
        ? unseen
        : Math.max(model.history(), Math.min(model.reach(), readings.steps() / 2));
  }

  private static LocalDateTime firstUnseen(FitPlan plan) {
    return plan.timeline().time(plan.split().validationEnd());
  }

  /** What to tell the user while the replay is within the run's training or validation period. */
  public Optional<String> caveat() {
    FitPlan plan = service.run().model().plan();
    LocalDateTime playing = readings.timeline().time(Math.min(next, readings.steps() - 1));
    LocalDateTime unseen = firstUnseen(plan);
    return playing.isBefore(plan.start()) || !playing.isBefore(unseen)
        ? Optional.empty()
        : Optional.of(
            "The model was fitted or chosen on the readings before "
                + unseen
                + ", so until then the replay makes it look more accurate than it is.");
  }

  /** The time between two steps, on the clock. */
  public Duration period() {
    return Duration.ofNanos(
        (long) Math.max(1, readings.timeline().interval().toSeconds() * 1e9 / pace));
  }

  public boolean hasEnded() {
    return next >= readings.steps();
  }

  /** Feeds the next step. */
  public void advance() {
    if (!hasEnded()) {
      feed(1);
    }
  }

  private void feed(int steps) {
    int end = next + steps;
    FeedRows rows = new FeedRows();
    rows.addAll(readings.slice(next, end), true);
    service.take(rows, List.of());
    next = end;
  }
}
