package roadcast.training.internal.intervals;

import java.util.List;
import java.util.Optional;
import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Distribution;

/** The calibrated prediction intervals of one of a run's targets. Immutable. */
public final class Intervals {
  /** The steps before an origin that tell a node's state. */
  public static final int HISTORY = 6;

  /** The ends of the intervals around some forecasts. */
  public record Bounds(Predictions lower, Predictions upper) {}

  private final NodeStatistics statistics;
  private final IntervalMethod method;

  Intervals(NodeStatistics statistics, IntervalMethod method) {
    this.statistics = statistics;
    this.method = method;
  }

  public static Intervals of(ModelState state) {
    NodeStatistics statistics = NodeStatistics.load(state);
    return new Intervals(
        statistics,
        ConformalQuantiles.isIn(state)
            ? ConformalQuantiles.load(state, statistics)
            : ErrorModel.load(state, statistics));
  }

  public ModelState toState() {
    ModelState state = new ModelState();
    statistics.save(state);
    method.save(state);
    return state;
  }

  /** Whether the model has quantiles, and so a mean beside its median. */
  public boolean hasQuantiles() {
    return method instanceof ConformalQuantiles;
  }

  /** What tells the state of traffic, if the target shows it and the run has stored it. */
  public Optional<TravelTimeIndex> index() {
    return Optional.ofNullable(statistics.index());
  }

  /** The least value of a forecast or a bound: 0, unless a training reading is negative. */
  public static float floor(Readings training) {
    for (int node = 0; node < training.nodes().size(); node++) {
      for (float value : training.series(0, node)) {
        if (value < 0) {
          return Float.NEGATIVE_INFINITY;
        }
      }
    }
    return 0;
  }

  /** That of the run's training part. */
  public float floor() {
    return statistics.floor();
  }

  /** Refuses a level, in percent, at which no interval is given. */
  public static void requireLevel(double level) {
    Require.that(
        level >= 1 && level <= 99.9,
        "--level",
        level + " is out of range",
        "Give a percentage from 1 to 99.9, such as 90");
  }

  /** Whether validation had enough targets, at every step, for a level in percent. */
  public boolean reaches(double level) {
    requireLevel(level);
    return method.reaches(level);
  }

  /** Refuses a level that it does not reach. */
  public void requireReached(double level) {
    Require.that(
        reaches(level),
        "--level",
        "the run's validation period had too few targets for intervals of "
            + Words.number(level)
            + "%",
        "Give a lower level, or train with a longer validation period");
  }

  /**
   * The intervals at a level in percent, with equal tails. They hold those of any lower level.
   *
   * @param recent the {@link #HISTORY} steps before each of the forecasts' origins
   */
  public Bounds around(Windows recent, Distribution forecasts, double level) {
    requireReached(level);
    Predictions point = forecasts.point();
    Bounds bounds =
        new Bounds(
            new Predictions(point.nodes(), point.windows(), point.horizon()),
            new Predictions(point.nodes(), point.windows(), point.horizon()));
    method.bound(recent, forecasts, level, bounds);
    return bounds;
  }

  /** What follows "lower" and "upper" in the names of a level's columns, among some levels. */
  public static String suffix(double level, List<Double> levels) {
    return levels.size() == 1 ? "" : "_" + Words.number(level);
  }
}
