package roadcast.datasets.internal.checkup;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Words;

/**
 * Finds sensors that hover about one level day and night, as a loop does that counts its own clock.
 * However busy a road is, its traffic ebbs at night.
 */
final class FlatNodes {
  /** A "day" has at least this many steps. */
  private static final int LEAST_STEPS = 24;

  private static final int LEAST_DAYS = 3;

  /** The share of a flat day's readings that may stray from its level. */
  private static final double STRAYS = 0.2;

  /** A smaller count may stay the same for a day on a quiet road. */
  private static final double LEAST_COUNT = 50;

  /** Anything but a count may repeat exactly for want of traffic, which is another finding. */
  private static final double LEAST_JITTER = 0.1;

  private final boolean counts;
  private final float[] series;
  private final int day;

  /** The level of the last day that was flat. */
  private float level;

  private FlatNodes(Readings readings, boolean counts) {
    this.counts = counts;
    series = new float[readings.steps()];
    day = Math.max(LEAST_STEPS, readings.timeline().slotsPerDay());
  }

  /**
   * Passes over the {@code known} nodes. A speed or a travel time is rightly flat on a free road.
   */
  static Optional<Finding> of(Dataset dataset, Quantity quantity, Set<String> known) {
    Readings readings = dataset.readings();
    FlatNodes search = new FlatNodes(readings, quantity == Quantity.FLOW);
    List<String> nodes = new ArrayList<>();
    String first = "";
    for (int node = 0; node < readings.nodes().size() && quantity.congestion().isEmpty(); node++) {
      String name = readings.nodes().get(node);
      readings.copy(0, node, 0, readings.steps(), search.series, 0);
      Optional<String> fault =
          known.contains(name) ? Optional.empty() : search.fault(readings.timeline());
      if (fault.isPresent()) {
        first = nodes.isEmpty() ? fault.get() : first;
        nodes.add(name);
      }
    }
    return nodes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Finding(
                Finding.Kind.FLAT,
                true,
                nodes,
                "The readings keep to one level day and night"
                    + Finding.at(nodes)
                    + (nodes.size() == 1 ? ": " : "; the first is ")
                    + first,
                "Leave faulty sensors out with " + Masks.exclude(dataset, nodes)));
  }

  /** When and at what level the series is flat, if it is so for long. */
  private Optional<String> fault(Timeline timeline) {
    int observed = 0;
    int flat = 0;
    int first = 0;
    int last = 0;
    for (int from = 0; from + day <= series.length; from += day) {
      float middle = middle(from);
      observed += Float.isNaN(middle) ? 0 : 1;
      if (middle >= (counts ? LEAST_COUNT : Float.MIN_VALUE) && isFlat(from, middle)) {
        first = flat++ == 0 ? from : first;
        last = from + day - 1;
        level = middle;
      }
    }
    return flat < LEAST_DAYS || (!counts && 2 * flat < observed)
        ? Optional.empty()
        : Optional.of(
            "about "
                + Words.number(level)
                + " in "
                + Finding.percent((double) flat / observed)
                + " of its time, between "
                + timeline.time(first).toLocalDate()
                + " and "
                + timeline.time(last).toLocalDate());
  }

  /** The median of a reading from each third of a day; NaN if a third has none. */
  private float middle(int from) {
    float one = reading(from, from + day / 3);
    float two = reading(from + day / 3, from + 2 * day / 3);
    float three = reading(from + 2 * day / 3, from + day);
    return Math.max(Math.min(one, two), Math.min(Math.max(one, two), three));
  }

  private float reading(int from, int to) {
    int step = from;
    while (step < to - 1 && Float.isNaN(series[step])) {
      step++;
    }
    return series[step];
  }

  private boolean isFlat(int from, float middle) {
    // Chance alone moves a count by its square root.
    double tolerance = counts ? Math.max(0.01 * middle, 0.2 * Math.sqrt(middle)) : 0.005 * middle;
    int near = 0;
    int same = 0;
    int far = 0;
    for (int step = from; step < from + day && far <= STRAYS * day; step++) {
      float distance = Math.abs(series[step] - middle);
      near += distance <= tolerance ? 1 : 0;
      same += distance == 0 ? 1 : 0;
      far += distance > tolerance ? 1 : 0;
    }
    return 2 * near >= day
        && far <= STRAYS * (near + far)
        && (counts || near - same >= LEAST_JITTER * near);
  }
}
