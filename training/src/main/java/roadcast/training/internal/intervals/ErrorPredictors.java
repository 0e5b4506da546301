package roadcast.training.internal.intervals;

import java.util.Arrays;
import roadcast.datasets.Windows;
import roadcast.models.Predictions;

/**
 * The predictors of the size of a forecast's error, for one batch. Each is in the data's units, is
 * never negative, and is known at the origin. None needs a measure of congestion: a jam shows as a
 * reading, or a forecast, far from the node's median.
 */
final class ErrorPredictors {
  static final int COUNT = 7;

  private final NodeStatistics statistics;
  private final Windows recent;
  private final Predictions forecasts;

  /** [window][step]. */
  private final int[] periods;

  private final float[] values = new float[COUNT];
  private int node;
  private int window;
  private float last;

  ErrorPredictors(NodeStatistics statistics, Windows recent, Predictions forecasts) {
    this.statistics = statistics;
    this.recent = recent;
    this.forecasts = forecasts;
    int horizon = forecasts.horizon();
    periods = new int[recent.size() * horizon];
    Arrays.setAll(
        periods,
        i -> statistics.period(recent.timeline(), (long) recent.origin(i / horizon) + i % horizon));
  }

  /** Turns to one node and origin. */
  void moveTo(int otherNode, int otherWindow) {
    node = otherNode;
    window = otherWindow;
    last = recent.value(0, node, window, 1);
    values[0] = statistics.change(node);
    values[1] = volatility(recent, node, window);
    values[2] = Math.abs(last - statistics.median(node));
  }

  /** The mean absolute change from one step of a window to the next. */
  static float volatility(Windows recent, int node, int window) {
    float sum = 0;
    for (int lag = 1; lag < recent.history(); lag++) {
      sum += Math.abs(recent.value(0, node, window, lag) - recent.value(0, node, window, lag + 1));
    }
    return sum / (recent.history() - 1);
  }

  /** The predictors at a step, in an array that the next call reuses. */
  float[] at(int step) {
    float forecast = forecasts.get(node, window, step);
    float spread = statistics.spread(node, periods[window * forecasts.horizon() + step]);
    values[3] = Math.abs(forecast - statistics.median(node));
    values[4] = Math.abs(forecast - last);
    values[5] = spread;
    values[6] = recent.isFresh(0, node, window) ? 0 : spread;
    return values;
  }
}
