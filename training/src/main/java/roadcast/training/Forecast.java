package roadcast.training;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.scoring.OriginForecast;
import roadcast.training.internal.scoring.TargetForecast;

/**
 * The forecasts from one origin, for every node of a run. Steps count from 1. Of several {@link
 * #targets}, it is the ranked one's.
 */
public final class Forecast {
  private final OriginForecast whole;
  private final TargetForecast own;
  private final Map<String, Forecast> targets;
  private final Map<String, Integer> positions = new HashMap<>();

  /** The ends of a prediction interval, which holds the forecast. */
  public record Interval(double lower, double upper) {}

  private Forecast(OriginForecast whole, int target, Map<String, Forecast> targets) {
    this.whole = whole;
    this.own = whole.targets().get(target);
    this.targets = targets;
    own.nodes().forEach(node -> positions.put(node, positions.size()));
  }

  static Forecast of(OriginForecast whole) {
    Map<String, Forecast> each = new LinkedHashMap<>();
    whole.names().forEach(name -> each.put(name, new Forecast(whole, each.size(), Map.of())));
    return new Forecast(whole, 0, Collections.unmodifiableMap(each));
  }

  /** The run's nodes. */
  public List<String> nodes() {
    return own.nodes();
  }

  /** Nodes of the readings that the run does not know, and that were ignored. */
  public List<String> unknownNodes() {
    return whole.unknown();
  }

  /** Nodes of the run that the readings lacked, and that counted as missing. */
  public List<String> absentNodes() {
    return whole.absent();
  }

  /** The number of steps. */
  public int horizon() {
    return own.horizon();
  }

  /** The time of a step. That of step 1 is the origin. */
  public LocalDateTime time(int step) {
    Require.between("step", step, 1, horizon());
    return own.future().time(step - 1L);
  }

  /**
   * The forecast of each of {@code data.targets}, the ranked one first; empty if the run has only
   * one.
   */
  public Map<String, Forecast> targets() {
    return targets;
  }

  /**
   * Whether the model has both kinds of {@link PointForecast}. If not, its one stands for either.
   */
  public boolean hasMean() {
    return own.hasMean();
  }

  /** A node's forecast at a step: the median, if the model has a mean too. */
  public double at(String node, int step) {
    return at(node, step, PointForecast.MEDIAN);
  }

  /** A node's median or mean at a step. */
  public double at(String node, int step, PointForecast point) {
    Require.between("step", step, 1, horizon());
    return own.point(point).get(position(node), 0, step - 1);
  }

  /** A node's forecast for the time {@code ahead} after the last row of the readings. */
  public double at(String node, Duration ahead) {
    Duration interval = own.future().interval();
    long step = ahead.dividedBy(interval);
    Require.that(
        step >= 1 && step <= horizon() && interval.multipliedBy(step).equals(ahead),
        "ahead",
        "there is no step " + Words.duration(ahead) + " ahead",
        "Give a multiple of "
            + Words.duration(interval)
            + ", up to "
            + Words.duration(interval.multipliedBy(horizon())));
    return at(node, (int) step);
  }

  /** The interval meant to hold a node's reading at a step, at a level from 1 to 99.9 percent. */
  public Interval interval(String node, int step, double level) {
    Require.between("step", step, 1, horizon());
    Intervals.Bounds bounds = own.bounds(level);
    int position = position(node);
    return new Interval(
        bounds.lower().get(position, 0, step - 1), bounds.upper().get(position, 0, step - 1));
  }

  /** The time of a node's last reading; empty if it had none. */
  public Optional<LocalDateTime> lastObserved(String node) {
    return Optional.ofNullable(own.lastObserved(position(node)));
  }

  private int position(String node) {
    Integer position = positions.get(node);
    if (position == null) {
      throw new BadInputException(
          "node " + Words.quote(node),
          "the run has no such node",
          "Choose from " + Words.some(nodes()));
    }
    return position;
  }
}
