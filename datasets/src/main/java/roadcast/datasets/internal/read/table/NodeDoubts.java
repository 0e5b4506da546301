package roadcast.datasets.internal.read.table;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Words;

/** Finds the nodes of tables that may be none, or may be one. */
public final class NodeDoubts {
  private static final Pattern TRIMMINGS = Pattern.compile("^0+(?=\\d)|\\.0*$");

  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?totals?|sum|all|average|mean");

  private static final int COMPARED_DAYS = 14;

  /** In a larger table, such a node is more likely a faulty sensor. */
  private static final int MOST_COMPARED = 50;

  /** The night's mean, as a share of the day's, of a count and of any other quantity. */
  private static final double EMPTY_NIGHT = 0.3;

  private static final double LEVEL_NIGHT = 0.8;

  private NodeDoubts() {}

  /** Warns of rows whose node is written as missing, as a total or as a quantity. */
  static void warnOfStandIns(List<String> nodes, String file, ReadNotes notes) {
    List<String> found =
        nodes.stream()
            .filter(
                node ->
                    Double.isNaN(Cells.value(node))
                        || TOTAL.matcher(node).matches()
                        || Quantity.named(node).isPresent())
            .toList();
    if (!found.isEmpty()) {
      notes.warn(
          file,
          "its nodes include " + Words.some(found),
          "Remove those rows if they are totals, of another quantity, or of no known node");
    }
  }

  /** Warns of names such as 007, 7 and 7.0, which a spreadsheet makes of one another. */
  static void warnOfLookalikes(List<String> nodes, String file, ReadNotes notes) {
    Map<String, String> seen = new HashMap<>();
    for (String node : nodes) {
      String other =
          seen.put(TRIMMINGS.matcher(node.toLowerCase(Locale.ROOT)).replaceAll(""), node);
      if (other != null) {
        notes.warn(
            file,
            Words.quote(other) + " and " + Words.quote(node) + " are read as two nodes",
            "Spell them alike if they are one");
        return;
      }
    }
  }

  /**
   * Warns of a wide table's columns that stay level by night, as speeds and shares do, beside
   * others that empty, as counts do.
   */
  public static void warnOfOtherQuantities(Readings readings, String file, ReadNotes notes) {
    Timeline timeline = readings.timeline();
    int steps = (int) Math.min(readings.steps(), (long) COMPARED_DAYS * timeline.slotsPerDay());
    if (timeline.slotsPerDay() < 24
        || steps < timeline.slotsPerDay()
        || readings.nodes().size() > MOST_COMPARED) {
      return;
    }
    int[] night = stepsWithin(timeline, steps, 1, 4);
    int[] day = stepsWithin(timeline, steps, 8, 18);
    List<String> level = new ArrayList<>();
    List<String> ebbing = new ArrayList<>();
    for (int node = 0; node < readings.nodes().size(); node++) {
      DoubleSummaryStatistics byDay = summary(readings, node, day);
      DoubleSummaryStatistics byNight = summary(readings, node, night);
      // The check-up tells of a column that hardly changes.
      if (byNight.getCount() > 0 && byDay.getMax() - byDay.getMin() > 0.03 * byDay.getAverage()) {
        double share = byNight.getAverage() / byDay.getAverage();
        if (share < EMPTY_NIGHT) {
          ebbing.add(readings.nodes().get(node));
        } else if (share > LEVEL_NIGHT) {
          level.add(readings.nodes().get(node));
        }
      }
    }
    if (!level.isEmpty() && !ebbing.isEmpty()) {
      notes.warn(
          file,
          "its columns may be of different quantities: counts fall at night, as in "
              + Words.some(ebbing)
              + ", but not in "
              + Words.some(level),
          "If so, name the others in data.exclude, or set data.target to the one column of readings");
    }
  }

  private static int[] stepsWithin(Timeline timeline, int steps, int fromHour, int toHour) {
    return IntStream.range(0, steps)
        .filter(
            step ->
                timeline.time(step).getHour() >= fromHour && timeline.time(step).getHour() < toHour)
        .toArray();
  }

  private static DoubleSummaryStatistics summary(Readings readings, int node, int[] steps) {
    return IntStream.of(steps)
        .mapToDouble(step -> readings.value(0, node, step))
        .filter(value -> !Double.isNaN(value))
        .summaryStatistics();
  }

  static boolean seldomTogether(Readings readings) {
    return IntStream.range(0, readings.steps())
        .allMatch(
            step ->
                IntStream.range(0, readings.nodes().size())
                        .filter(node -> !Float.isNaN(readings.value(0, node, step)))
                        .count()
                    <= readings.nodes().size() / 2);
  }
}
