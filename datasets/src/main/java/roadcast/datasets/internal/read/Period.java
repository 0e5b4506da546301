package roadcast.datasets.internal.read;

import java.time.LocalDateTime;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.DataSettings;
import roadcast.datasets.internal.Require;
import roadcast.datasets.internal.Span;
import roadcast.datasets.internal.Words;

/**
 * The steps that {@code data.end} and {@code data.last} keep: {@code from} up to, but without,
 * {@code to}.
 */
record Period(long from, long to) {
  static Period of(Timeline timeline, long steps, DataSettings settings, String file, Notes notes) {
    long to = steps;
    LocalDateTime end = settings.end();
    if (end != null) {
      to = Math.min(steps, timeline.floor(end) + 1);
      Require.that(
          to > 0,
          "data.end",
          end + " is before the first row of " + file + ", at " + timeline.start(),
          "Give a later time");
    }
    long from = 0;
    Span last = settings.last();
    if (last != null) {
      Require.that(
          last.steps(timeline) > 0,
          "data.last",
          last + " is shorter than one step of " + Span.describe(timeline.interval()),
          "Give a longer span");
      from = Math.max(0, to - last.steps(timeline));
    }
    if (to < steps) {
      notes.tell(file, "data.end leaves out the last " + Words.count(steps - to, "step"));
    }
    if (from > 0) {
      notes.tell(file, "data.last leaves out the first " + Words.count(from, "step"));
    }
    return new Period(from, to);
  }

  long steps() {
    return to - from;
  }
}
