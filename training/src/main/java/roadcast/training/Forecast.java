package roadcast.training;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.Predictions;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.scoring.Alignment;
import roadcast.training.internal.scoring.ForecastBatch;

/**
 * The forecasts from one origin, for every node of a run. Steps count from 1. Of several {@link
 * #targets}, it is the ranked one's.
 */
public final class Forecast {
  private final List<String> nodes;
  private final List<String> unknown;
  private final List<String> absent;
  private final Timeline future;
  private final ForecastBatch batch;
  private final Predictions values;
  private final Predictions means;
  private final Intervals intervals;
  private final Map<String, Forecast> targets;
  private final Map<String, Integer> positions = new HashMap<>();
  private final Map<String, LocalDateTime> lastObserved = new HashMap<>();

  private final Map<Double, Intervals.Bounds> boundsByLevel = new ConcurrentHashMap<>();

  /** The ends of a prediction interval, which holds the forecast. */
  public record Interval(double lower, double upper) {}

  Forecast(
      Alignment input, ForecastBatch batch, Intervals intervals, Map<String, Forecast> targets) {
    this.batch = batch;
    this.intervals = intervals;
    this.targets = targets;
    Readings readings = batch.readings();
    this.nodes = readings.nodes();
    this.unknown = input.unknown();
    this.absent = input.absent();
    this.future = readings.timeline().from(readings.steps());
    this.values = batch.point(PointForecast.MEDIAN);
    this.means = batch.point(PointForecast.MEAN);
    for (int node = 0; node < nodes.size(); node++) {
      positions.put(nodes.get(node), node);
      int step = readings.steps() - 1;
      while (step >= 0 && Float.isNaN(readings.value(0, node, step))) {
        step--;
      }
      if (step >= 0) {
        lastObserved.put(nodes.get(node), readings.timeline().time(step));
      }
    }
  }

  /** The run's nodes. */
  public List<String> nodes() {
    return nodes;
  }

  /** Nodes of the readings that the run does not know, and that were ignored. */
  public List<String> unknownNodes() {
    return unknown;
  }

  /** Nodes of the run that the readings lacked, and that counted as missing. */
  public List<String> absentNodes() {
    return absent;
  }

  /** The number of steps. */
  public int horizon() {
    return values.horizon();
  }

  /** The time of a step. That of step 1 is the origin. */
  public LocalDateTime time(int step) {
    Require.between("step", step, 1, horizon());
    return future.time(step - 1L);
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
    return batch.forecasts().hasQuantiles();
  }

  /** A node's forecast at a step: the median, if the model has a mean too. */
  public double at(String node, int step) {
    return at(node, step, PointForecast.MEDIAN);
  }

  /** A node's median or mean at a step. */
  public double at(String node, int step, PointForecast point) {
    Require.between("step", step, 1, horizon());
    return (point == PointForecast.MEAN ? means : values).get(position(node), 0, step - 1);
  }

  /** A node's forecast for the time {@code ahead} after the last row of the readings. */
  public double at(String node, Duration ahead) {
    Duration interval = future.interval();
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
    Intervals.Bounds bounds =
        boundsByLevel.computeIfAbsent(
            level, each -> intervals.around(batch.recent(), batch.forecasts(), each));
    int position = position(node);
    return new Interval(
        bounds.lower().get(position, 0, step - 1), bounds.upper().get(position, 0, step - 1));
  }

  /** The time of a node's last reading; empty if it had none. */
  public Optional<LocalDateTime> lastObserved(String node) {
    return Optional.ofNullable(lastObserved.get(nodes.get(position(node))));
  }

  private int position(String node) {
    Integer position = positions.get(node);
    if (position == null) {
      throw new BadInputException(
          "node " + Words.quote(node),
          "the run has no such node",
          "Choose from " + Words.some(nodes));
    }
    return position;
  }
}
