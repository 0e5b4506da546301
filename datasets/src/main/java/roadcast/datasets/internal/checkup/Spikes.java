package roadcast.datasets.internal.checkup;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Words;

/**
 * Finds brief readings far above all that their own node usually gives. A busy junction has none,
 * as its peaks recur, and neither has a crowd that leaves a stadium, as it lasts.
 */
final class Spikes {
  /** A week of hours. Fewer readings do not show what is usual. */
  private static final int ENOUGH = 168;

  private static final int LONGEST_RUN = 3;

  /** A bus or two can multiply a smaller count. */
  private static final float SMALLEST = 100;

  /** A spike is this many times its node's 99th percentile, if it tops the whole network too. */
  private static final float HIGH = 3;

  private static final float ABOVE_NETWORK = 1.25f;

  /** The same, if sound readings elsewhere are as large. */
  private static final float VERY_HIGH = 10;

  /** Both, for a travel time, which a jam multiplies. */
  private static final float HIGH_TRAVEL_TIME = 50;

  private static final int MOST_VALUES = 10;

  /** A positive float's leading bits order it to within a sixteenth. */
  private static final int BIN_SHIFT = 19;

  private record Peak(int node, int step, float value, float usual) {}

  private final Readings readings;
  private final float high;
  private final float[] series;
  private final int[] bins = new int[1 << (Integer.SIZE - 1 - BIN_SHIFT)];

  /** At most a hundredth of the readings. */
  private final List<Peak> peaks = new ArrayList<>();

  /** The largest of all the other readings. */
  private float ceiling;

  private Spikes(Readings readings, float high) {
    this.readings = readings;
    this.high = high;
    series = new float[readings.steps()];
  }

  /**
   * Looks at all nodes but the {@code faulty}.
   *
   * @param told the value above which readings are in another finding
   * @param coded the nodes whose largest readings are in another finding
   * @param resampled whether the values may be none that {@code data.missing} could find in the
   *     file
   */
  static Optional<Finding> of(
      Dataset dataset,
      Quantity quantity,
      double told,
      Set<String> faulty,
      Set<String> coded,
      boolean resampled) {
    List<String> names = dataset.readings().nodes();
    boolean times = quantity == Quantity.TRAVEL_TIME;
    Spikes search = new Spikes(dataset.readings(), times ? HIGH_TRAVEL_TIME : HIGH);
    IntStream.range(0, names.size())
        .filter(node -> !faulty.contains(names.get(node)))
        .forEach(search::scan);
    List<Peak> spikes =
        search.peaks.stream()
            .filter(peak -> !coded.contains(names.get(peak.node())))
            .filter(
                peak ->
                    search.topsAll(peak) || (!resampled && peak.value() > VERY_HIGH * peak.usual()))
            .toList();
    return spikes.stream().allMatch(peak -> peak.value() > told)
        ? Optional.empty()
        : Optional.of(search.finding(dataset, spikes));
  }

  private boolean topsAll(Peak peak) {
    return peak.value() > ABOVE_NETWORK * ceiling;
  }

  private void scan(int node) {
    readings.copy(0, node, 0, series.length, series, 0);
    Arrays.fill(bins, 0);
    int positive = 0;
    float largest = 0;
    for (float value : series) {
      if (value > 0) {
        positive++;
        bins[Float.floatToRawIntBits(value) >>> BIN_SHIFT]++;
        largest = value > largest ? value : largest;
      }
    }
    int bin = Float.floatToRawIntBits(largest) >>> BIN_SHIFT;
    for (int above = bins[bin]; positive >= ENOUGH && above <= positive / 100; above += bins[bin]) {
      bin--;
    }
    float usual = Float.intBitsToFloat((bin + 1) << BIN_SHIFT);
    float bar = Math.max(SMALLEST, high * usual);
    if (!(largest > bar)) {
      ceiling = Math.max(ceiling, largest);
      return;
    }
    for (int from = 0; from < series.length; ) {
      int to = from + 1;
      while (series[from] > bar && to < series.length && series[to] > bar) {
        to++;
      }
      for (int step = from; step < to; step++) {
        if (series[step] > bar && to - from <= LONGEST_RUN) {
          peaks.add(new Peak(node, step, series[step], usual));
        } else if (series[step] > ceiling) {
          ceiling = series[step];
        }
      }
      from = to;
    }
  }

  private Finding finding(Dataset dataset, List<Peak> spikes) {
    List<String> nodes = names(spikes);
    Peak largest = Collections.max(spikes, Comparator.comparingDouble(Peak::value));
    List<String> masks = new ArrayList<>();
    spikes.stream()
        .filter(this::topsAll)
        .mapToDouble(Peak::value)
        .min()
        .ifPresent(lowest -> masks.add(Masks.range(dataset, bound(lowest))));
    List<Peak> lower = spikes.stream().filter(peak -> !topsAll(peak)).toList();
    List<Float> values = lower.stream().map(Peak::value).distinct().sorted().toList();
    if (values.size() > MOST_VALUES) {
      masks.add(Masks.exclude(dataset, names(lower)));
    } else if (!values.isEmpty()) {
      masks.add(Masks.missing(dataset, values));
    }
    return new Finding(
        Finding.Kind.SPIKE,
        true,
        nodes,
        "There "
            + (spikes.size() == 1 ? "is " : "are ")
            + Words.count(spikes.size(), "spike")
            + Finding.at(nodes)
            + ", up to "
            + Words.number(largest.value())
            + " at "
            + readings.timeline().time(largest.step())
            + ", where that node seldom passes "
            + Words.number(roundedUp(largest.usual())),
        "Hide false readings with " + String.join(" ", masks));
  }

  private List<String> names(List<Peak> some) {
    return some.stream().map(Peak::node).distinct().map(readings.nodes()::get).toList();
  }

  /** A round number below the spikes, with room for sound readings to grow. */
  private double bound(double lowest) {
    return roundedUp(Math.min(2.0 * ceiling, (ceiling + lowest) / 2));
  }

  private static double roundedUp(double value) {
    return new BigDecimal(value, new MathContext(2, RoundingMode.CEILING)).doubleValue();
  }
}
