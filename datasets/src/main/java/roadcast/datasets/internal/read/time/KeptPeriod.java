package roadcast.datasets.internal.read.time;

import java.time.LocalDateTime;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;

/**
 * The steps that {@code data.from}, {@code data.end} and {@code data.last} keep: {@code from} up
 * to, but without, {@code to}.
 */
public record KeptPeriod(long from, long to) {
  public static KeptPeriod of(
      Timeline timeline, long steps, DataSettings settings, String file, ReadNotes notes) {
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
    long first = 0;
    LocalDateTime earliest = settings.from();
    if (earliest != null) {
      first = Math.max(0, timeline.ceiling(earliest));
      Require.that(
          first < to,
          "data.from",
          earliest
              + " is after the last step of "
              + file
              + (to < steps ? " that data.end keeps" : "")
              + ", at "
              + timeline.time(to - 1),
          "Give an earlier time");
    }
    long from = first;
    TimeSpan last = settings.last();
    if (last != null) {
      Require.that(
          last.steps(timeline) > 0,
          "data.last",
          last + " is shorter than one step of " + Words.duration(timeline.interval()),
          "Give a longer span");
      from = Math.max(first, to - last.steps(timeline));
    }
    if (to < steps) {
      notes.tell(file, "data.end leaves out the last " + Words.count(steps - to, "step"));
    }
    if (from > 0) {
      String key = from > first ? "data.last" : "data.from";
      notes.tell(file, key + " leaves out the first " + Words.count(from, "step"));
    }
    return new KeptPeriod(from, to);
  }

  public long steps() {
    return to - from;
  }
}
