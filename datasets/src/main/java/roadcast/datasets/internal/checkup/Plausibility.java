package roadcast.datasets.internal.checkup;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Words;

/** Finds readings that traffic does not give: too large, or unchanging. */
public final class Plausibility {
  /** The highest plausible speed in km/h, which also bounds speeds in mph and m/s. */
  private static final double FASTEST = 250;

  /** Vehicles an hour on a dozen full lanes. A flow may be per hour, whatever its step. */
  private static final double BUSIEST = 30_000;

  /** The longest plausible travel time, in seconds. */
  private static final double LONGEST_TRAVEL = 86_400;

  /** Free flow can read the same for much of a night, and a quiet road is empty for longer. */
  private static final Duration STUCK = Duration.ofHours(6);

  private static final Duration STUCK_AT_ZERO = Duration.ofDays(1);

  /** Repeats are easy to forecast, so this share of them flatters every score. */
  private static final double SERIOUS_SHARE = 0.02;

  /** Spikes are a smaller share of the readings than this, and stuck loops than the next. */
  private static final double MOST_SPIKES = 0.05;

  private static final double MOST_STUCK = 0.25;

  private Plausibility() {}

  /**
   * The readings above what a quantity can reach.
   *
   * @param changing those that differ from the one before at their node, as an error code does not
   * @param varied those that differ by over a hundredth, as a stuck loop's do not
   */
  record Excess(
      double limit,
      long observed,
      long count,
      long changing,
      long varied,
      double largest,
      List<String> nodes) {}

  static Excess excess(Readings readings, Quantity quantity) {
    double hours = (double) readings.timeline().interval().toSeconds() / 3_600;
    double most =
        switch (quantity) {
          case SPEED -> FASTEST;
          case FLOW -> BUSIEST * Math.max(1, hours);
          case TRAVEL_TIME -> LONGEST_TRAVEL;
          case OTHER -> Double.POSITIVE_INFINITY;
        };
    List<String> nodes = new ArrayList<>();
    long observed = 0;
    long count = 0;
    long changing = 0;
    long varied = 0;
    double largest = most;
    float[] series = new float[readings.steps()];
    for (int node = 0; node < readings.nodes().size(); node++) {
      readings.copy(0, node, 0, series.length, series, 0);
      float last = 0;
      for (float value : series) {
        observed += Float.isNaN(value) ? 0 : 1;
        if (value > most) {
          count++;
          changing += last > 0 && value != last ? 1 : 0;
          varied += last > 0 && Math.abs(value - last) > 0.01 * value ? 1 : 0;
          last = value;
          largest = Math.max(largest, Math.min(value, Float.MAX_VALUE));
        }
      }
      if (last > 0) {
        nodes.add(readings.nodes().get(node));
      }
    }
    return new Excess(most, observed, count, changing, varied, largest, nodes);
  }

  /** Whether the readings as a whole are of another quantity than they are taken for. */
  static Optional<Finding> otherQuantity(Quantity quantity, Excess excess, DailyCycle cycle) {
    String sign;
    if (excess.changing() > MOST_STUCK * excess.observed()
        || excess.varied() > Math.max(Faults.ENOUGH, MOST_SPIKES * excess.observed())) {
      sign =
          Finding.percent((double) excess.count() / excess.observed())
              + " of them are over "
              + Words.number(excess.limit());
    } else if (quantity == Quantity.SPEED && cycle.ebbs()) {
      sign = "they fall to a fraction for hours each day, as counts do";
    } else {
      return Optional.empty();
    }
    return Optional.of(
        new Finding(
            Finding.Kind.QUANTITY,
            true,
            List.of(),
            "The readings are taken for " + name(quantity) + "s, but " + sign,
            "Say what they are, with data.quantity="
                + (quantity == Quantity.SPEED ? "flow, travel-time or other" : "other")));
  }

  /** The excess is a fault unless the readings are {@code mistaken} for their quantity. */
  static Optional<Finding> impossible(Dataset dataset, Excess excess, boolean mistaken) {
    String name = name(dataset.quantity());
    return excess.nodes().isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Finding(
                Finding.Kind.IMPOSSIBLE,
                !mistaken,
                excess.nodes(),
                "The "
                    + name
                    + " is over "
                    + Words.number(excess.limit())
                    + " in "
                    + Words.count(excess.count(), "reading")
                    + ", up to "
                    + Words.number(excess.largest())
                    + ","
                    + Finding.at(excess.nodes()),
                (mistaken
                        ? "If"
                        : "Hide them with " + Masks.range(dataset, excess.limit()) + "; if")
                    + " the readings are no "
                    + name
                    + "s, set data.quantity"));
  }

  private static String name(Quantity quantity) {
    return Words.of(quantity).replace('-', ' ');
  }

  /**
   * Runs of one value, which go on across gaps. A node that has only one is another finding.
   *
   * @param count the column that counts the vehicles behind each reading, if one is known
   */
  static Optional<Finding> stuck(Readings readings, @Nullable String count) {
    long needed = steps(STUCK, readings);
    long neededAtZero = steps(STUCK_AT_ZERO, readings);
    List<String> nodes = new ArrayList<>();
    long all = 0;
    long stuck = 0;
    float[] series = new float[readings.steps()];
    for (int node = 0; node < readings.nodes().size(); node++) {
      long observed = 0;
      long own = 0;
      long run = 0;
      float last = Float.NaN;
      readings.copy(0, node, 0, series.length, series, 0);
      for (float value : series) {
        if (!Float.isNaN(value)) {
          observed++;
          run = value == last ? run + 1 : 1;
          last = value;
          long least = value == 0 ? neededAtZero : needed;
          own += run == least ? run : run > least ? 1 : 0;
        }
      }
      all += observed;
      if (own > 0 && run < observed) {
        stuck += own;
        nodes.add(readings.nodes().get(node));
      }
    }
    double share = (double) stuck / (double) all;
    return nodes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Finding(
                Finding.Kind.STUCK,
                share >= SERIOUS_SHARE,
                nodes,
                "The value is stuck for "
                    + STUCK.toHours()
                    + " hours or more"
                    + Finding.at(nodes)
                    + ", in "
                    + Finding.percent(share)
                    + " of all readings",
                "If a column marks stale rows, as a count of 0 does, hide them first, with "
                    + Masks.whenZero(Objects.requireNonNullElse(count, "COLUMN"))
                    + "; list a filler value in data.missing"));
  }

  private static long steps(Duration length, Readings readings) {
    return Math.max(Faults.ENOUGH, length.dividedBy(readings.timeline().interval()));
  }
}
