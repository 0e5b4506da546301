package roadcast.serving.internal.monitor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.support.Words;
import roadcast.serving.internal.feed.ReadingHistory;

/** Finds the sensors that have stopped reporting, or report one value over and over. */
final class SensorWatch {
  private static final Duration SILENCE = Duration.ofHours(1);
  private static final int SILENT_STEPS = 3;
  private static final Duration STUCK = Duration.ofHours(2);
  private static final int STUCK_STEPS = 12;

  private SensorWatch() {}

  private static long steps(Duration length, int fewest, Timeline grid) {
    return Math.max(fewest, length.dividedBy(grid.interval()));
  }

  static List<AlertBook.Symptom> silent(long step, ReadingHistory history) {
    Timeline grid = history.grid();
    long limit = steps(SILENCE, SILENT_STEPS, grid);
    List<String> nodes = history.layout().nodes();
    List<AlertBook.Symptom> found = new ArrayList<>();
    for (int node = 0; node < nodes.size(); node++) {
      OptionalLong last = history.lastObserved(0, node);
      long silence = step - last.orElse(history.first() - 1);
      if (silence >= limit) {
        found.add(
            new AlertBook.Symptom(
                nodes.get(node),
                (double) silence,
                Words.quote(nodes.get(node))
                    + " has sent no reading"
                    + (last.isPresent() ? " since " + grid.time(last.getAsLong()) : "")
                    + "."));
      }
    }
    return found;
  }

  /** An empty road counts 0 all night, so that value must last for a day. */
  static List<AlertBook.Symptom> stuck(long step, ReadingHistory history, RunNorms norms) {
    long limit = steps(STUCK, STUCK_STEPS, history.grid());
    long day = steps(Duration.ofDays(1), STUCK_STEPS, history.grid());
    List<AlertBook.Symptom> found = new ArrayList<>();
    for (int node = 0; node < norms.nodes().size(); node++) {
      float reading = history.value(node, step);
      long needed = reading == 0 && norms.index() == null ? day : limit;
      int run = 0;
      while (run < needed && history.value(node, step - run) == reading) {
        run++;
      }
      if (run == needed) {
        String name = norms.nodes().get(node);
        found.add(
            new AlertBook.Symptom(
                name,
                0,
                Words.quote(name)
                    + " has read "
                    + norms.amount(reading)
                    + " for "
                    + Words.duration(history.grid().interval().multipliedBy(needed))
                    + " or more."));
      }
    }
    return found;
  }
}
