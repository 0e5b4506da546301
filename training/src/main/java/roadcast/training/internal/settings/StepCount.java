package roadcast.training.internal.settings;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Optional;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;

/** A window's or a horizon's length, in steps or, until the data's interval is known, in time. */
public sealed interface StepCount {
  int MOST = 10_000;

  /** A number of steps. */
  record Steps(@JsonValue int count) implements StepCount {
    @Override
    public Steps on(Timeline timeline, String key) {
      return this;
    }
  }

  /** A length of time, such as 1d. */
  record Span(@JsonValue TimeSpan span) implements StepCount {
    @Override
    public int count() {
      throw new IllegalStateException(span + " has no number of steps until the data is read");
    }

    @Override
    public Steps on(Timeline timeline, String key) {
      String interval = Words.duration(timeline.interval());
      int steps = span.steps(timeline);
      Require.that(
          steps > 0 && span.duration().toSeconds() % timeline.interval().toSeconds() == 0,
          key,
          span + " is not one or more whole steps of " + interval,
          "Give a multiple of " + interval + ", or a number of steps");
      Require.that(
          steps <= MOST,
          key,
          span
              + " is "
              + Words.count(steps, "step")
              + " of "
              + interval
              + ", over the limit of 10,000",
          "Give a shorter time, or resample with data.interval");
      return new Steps(steps);
    }
  }

  int count();

  /** Its steps on a timeline. A refusal names the {@code key}. */
  Steps on(Timeline timeline, String key);

  /** Reads 12 or 1h; empty if the text is neither. */
  static Optional<StepCount> parse(String text) {
    return text.strip().matches("[+-]?\\d{1,9}")
        ? Optional.of(new Steps(Integer.parseInt(text.strip())))
        : TimeSpan.parse(text).map(Span::new);
  }
}
