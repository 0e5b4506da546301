package roadcast.training.internal.intervals;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.settings.Peak;
import roadcast.models.internal.lookback.Distribution;
import roadcast.training.IntervalScores;

/** Scores intervals, batch by batch. */
@SuppressWarnings("EnumOrdinal") // Lists in memory are indexed by constant.
public final class CoverageSums implements ForecastSink {
  /** The level that runs are scored at, in percent. */
  public static final double LEVEL = 90;

  /** The worst node is chosen among those with this share of the best observed one's targets. */
  private static final double WELL_OBSERVED = 0.1;

  private final Intervals intervals;
  private final Peak peak;
  private final List<String> nodes;
  private final @Nullable TravelTimeIndex index;
  private final Sums inPeak = new Sums();
  private final Sums atOnsets = new Sums();
  private final List<Sums> byState =
      Stream.generate(Sums::new).limit(TrafficState.values().length).toList();
  private final List<Sums> byNode;

  /** Without an index, nothing is scored by the state of traffic. */
  public CoverageSums(
      Intervals intervals, Peak peak, List<String> nodes, Optional<TravelTimeIndex> index) {
    this.intervals = intervals;
    this.peak = peak;
    this.nodes = nodes;
    this.index = index.orElse(null);
    byNode = Stream.generate(Sums::new).limit(nodes.size()).toList();
  }

  @Override
  public void add(Readings readings, Windows recent, Distribution forecasts) {
    if (!intervals.reaches(LEVEL)) {
      return;
    }
    Intervals.Bounds bounds = intervals.around(recent, forecasts, LEVEL);
    int first = recent.origin(0);
    int horizon = bounds.lower().horizon();
    float[] actual = new float[recent.size() + horizon - 1];
    boolean[] peaks = new boolean[actual.length];
    boolean[] congested = new boolean[actual.length];
    for (int i = 0; i < peaks.length; i++) {
      peaks[i] = peak.includes(readings.timeline().time((long) first + i));
    }
    for (int node = 0; node < nodes.size(); node++) {
      readings.copy(0, node, first, actual.length, actual, 0);
      for (int i = 0; index != null && i < actual.length; i++) {
        congested[i] = index.isCongested(node, actual[i]);
      }
      Sums ofNode = byNode.get(node);
      for (int window = 0; window < recent.size(); window++) {
        TrafficState state =
            index == null
                ? TrafficState.FREE
                : TrafficState.of(index, node, recent.value(0, node, window, 1));
        Sums ofState = byState.get(state.ordinal());
        for (int step = 0; step < horizon; step++) {
          float target = actual[window + step];
          if (Float.isNaN(target)) {
            continue;
          }
          float lower = bounds.lower().get(node, window, step);
          float upper = bounds.upper().get(node, window, step);
          boolean held = target >= lower && target <= upper;
          ofNode.add(held, upper - lower);
          ofState.add(held, upper - lower);
          if (peaks[window + step]) {
            inPeak.add(held, upper - lower);
          }
          if (state == TrafficState.FREE && congested[window + step]) {
            atOnsets.add(held, upper - lower);
          }
        }
      }
    }
  }

  /** Empty if validation had too few targets to calibrate on. */
  public Optional<IntervalScores> scores() {
    if (!intervals.reaches(LEVEL)) {
      return Optional.empty();
    }
    Sums all = new Sums();
    byNode.forEach(all::add);
    List<IntervalScores.AtNode> each =
        IntStream.range(0, nodes.size())
            .mapToObj(node -> byNode.get(node).at(nodes.get(node)))
            .toList();
    long most = each.stream().mapToLong(IntervalScores.AtNode::count).max().orElse(0);
    return Optional.of(
        new IntervalScores(
            LEVEL,
            all.coverage(),
            inPeak.coverage(),
            index == null
                ? null
                : new IntervalScores.ByState(
                    byState.get(TrafficState.FREE.ordinal()).coverage(),
                    byState.get(TrafficState.SLOWING.ordinal()).coverage(),
                    byState.get(TrafficState.CONGESTED.ordinal()).coverage(),
                    atOnsets.coverage()),
            each.stream()
                .filter(node -> node.count() > WELL_OBSERVED * most)
                .min(Comparator.comparingDouble(IntervalScores.AtNode::coverage))
                .orElse(null),
            each));
  }

  private static final class Sums {
    private long count;
    private long covered;
    private double widths;

    void add(boolean held, float width) {
      count++;
      covered += held ? 1 : 0;
      widths += width;
    }

    void add(Sums other) {
      count += other.count;
      covered += other.covered;
      widths += other.widths;
    }

    IntervalScores.Coverage coverage() {
      return new IntervalScores.Coverage(100.0 * covered / count, widths / count, count);
    }

    IntervalScores.AtNode at(String node) {
      return new IntervalScores.AtNode(node, coverage().coverage(), coverage().width(), count);
    }
  }
}
