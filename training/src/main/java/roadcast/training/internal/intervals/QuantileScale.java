package roadcast.training.internal.intervals;

import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Distribution;

/**
 * Measures a forecast's error against the model's own quantiles. Its score is 0 at the median, is
 * the standard normal's quantile at each of the others, is linear between them, and goes on
 * straight beyond the outer two. So it rises with the target, and any range of scores is an
 * interval.
 *
 * <p>A network learns where a node's readings usually lie, and trusts that after the sensor has
 * drifted or turned noisy. So each side of the median may be stretched, up to a multiple of a
 * <i>least reach</i>: the node's change per step, lately and usually, plus the way to the last
 * reading.
 */
@SuppressWarnings("EnumOrdinal") // Lists in memory are indexed by constant.
final class QuantileScale {
  /** A cell holds three values for each side of the median, the lower side first. */
  static final int CELL = 6;

  /**
   * Forecasts are calibrated in groups: one for each {@link TrafficState}, and one for a stale last
   * reading.
   */
  static final int GROUPS = 4;

  private static final int STALE = 3;

  /** Within a side: the gap to the quartile, that on to the outer quantile, and the least reach. */
  private static final int INNER = 0;

  private static final int OUTER = 1;
  private static final int REACH = 2;
  private static final int ABOVE = 3;

  /** The standard normal's quantiles at 75% and 95%, as in {@link Distribution#LEVELS}. */
  private static final float INNER_SCORE = 0.6745f;

  private static final float OUTER_SCORE = 1.6449f;

  /** Quantiles can coincide, so each gap gains this share of a usual change. */
  private static final float LEAST_GAP = 0.02f;

  /** A longer way to the last reading, in usual changes, is a forecast of change, and not drift. */
  private static final float MOST_DRIFT = 3;

  private final NodeStatistics statistics;
  private final Windows recent;
  private final Predictions[] layers;
  private final float[] cell = new float[CELL];
  private int node;
  private int window;
  private float last;
  private float noise;
  private float leastGap;
  private int group;

  QuantileScale(NodeStatistics statistics, Windows recent, Distribution forecasts) {
    this.statistics = statistics;
    this.recent = recent;
    layers = forecasts.layers().toArray(Predictions[]::new);
  }

  /** Turns to one node and origin. */
  void moveTo(int otherNode, int otherWindow) {
    node = otherNode;
    window = otherWindow;
    last = recent.value(0, node, window, 1);
    noise = (ErrorPredictors.volatility(recent, node, window) + statistics.change(node)) / 2;
    leastGap = LEAST_GAP * (statistics.change(node) + statistics.usualChange()) / 2 + 1e-6f;
    TravelTimeIndex index = statistics.index();
    group =
        !recent.isFresh(0, node, window)
            ? STALE
            : index == null ? 0 : TrafficState.of(index, node, last).ordinal();
  }

  float median(int step) {
    return layers[2].get(node, window, step);
  }

  /** Readings that do not show congestion, such as flows, are only fresh or stale. */
  int group() {
    return group;
  }

  /** The cell at a step, in an array that the next call reuses. */
  float[] at(int step) {
    float median = median(step);
    float lower = layers[1].get(node, window, step);
    float upper = layers[3].get(node, window, step);
    float drift = Math.min(Math.abs(last - median), MOST_DRIFT * statistics.change(node));
    cell[INNER] = median - lower + leastGap;
    cell[OUTER] = lower - layers[0].get(node, window, step) + leastGap;
    cell[REACH] = noise + (last < median ? drift : 0);
    cell[ABOVE + INNER] = upper - median + leastGap;
    cell[ABOVE + OUTER] = layers[4].get(node, window, step) - upper + leastGap;
    cell[ABOVE + REACH] = noise + (last > median ? drift : 0);
    return cell;
  }

  /**
   * The score of an error from the median.
   *
   * @param cells hold the forecast's cell from {@code start} on
   * @param reach how many least reaches each outer quantile lies from the median, at the least
   */
  static float score(float[] cells, int start, float reach, float error) {
    int side = error < 0 ? start : start + ABOVE;
    float size = Math.abs(error) / stretch(cells, side, reach);
    float inner = cells[side + INNER];
    return Math.copySign(
        size < inner
            ? INNER_SCORE * size / inner
            : INNER_SCORE + (OUTER_SCORE - INNER_SCORE) * (size - inner) / cells[side + OUTER],
        error);
  }

  /** The error that has a score. */
  static float error(float[] cells, int start, float reach, float score) {
    int side = score < 0 ? start : start + ABOVE;
    float size = Math.abs(score);
    float inner = cells[side + INNER];
    float plain =
        size < INNER_SCORE
            ? inner * (size / INNER_SCORE)
            : inner + cells[side + OUTER] * (size - INNER_SCORE) / (OUTER_SCORE - INNER_SCORE);
    return Math.copySign(plain * stretch(cells, side, reach), score);
  }

  private static float stretch(float[] cells, int side, float reach) {
    float ratio = reach * cells[side + REACH] / (cells[side + INNER] + cells[side + OUTER]);
    return ratio > 1 ? ratio : 1;
  }
}
