package roadcast.training.internal.intervals;

import java.util.Arrays;
import roadcast.models.ModelState;

/** The quantiles of some signed scores, at every level. Those of a higher level lie further out. */
final class QuantileTable {
  /** Quantiles are kept for tails of 1 to TAILS in 2 * TAILS, which is every 0.1% of level. */
  private static final int TAILS = 1000;

  /** [tail - 1][below, above]; infinite where there were too few scores. */
  private final float[] quantiles;

  private QuantileTable(float[] quantiles) {
    this.quantiles = quantiles;
  }

  /**
   * Of n scores, a new one falls below the kth smallest with probability k / (n + 1). So a tail p
   * takes k = floor(p (n + 1)), from each end.
   */
  static QuantileTable of(float[] scores) {
    float[] sorted = scores.clone();
    Arrays.sort(sorted);
    float[] quantiles = new float[2 * TAILS];
    for (int tail = 1; tail <= TAILS; tail++) {
      int k = (int) (tail * (sorted.length + 1L) / (2 * TAILS));
      // An interval always holds the forecast, even a biased one.
      quantiles[2 * tail - 2] = k == 0 ? Float.NEGATIVE_INFINITY : Math.min(0, sorted[k - 1]);
      quantiles[2 * tail - 1] =
          k == 0 ? Float.POSITIVE_INFINITY : Math.max(0, sorted[sorted.length - k]);
    }
    return new QuantileTable(quantiles);
  }

  static QuantileTable load(ModelState state, String name) {
    return new QuantileTable(state.floats(name + ".quantiles"));
  }

  void save(ModelState state, String name) {
    state.putFloats(name + ".quantiles", quantiles);
  }

  /**
   * The levels that it had too few scores for come from another table, but never lie further in.
   */
  QuantileTable completedBy(QuantileTable other) {
    float[] completed = quantiles.clone();
    for (int at = completed.length - 1; at >= 0; at--) {
      if (Float.isInfinite(completed[at])) {
        float inner = at + 2 < completed.length ? completed[at + 2] : 0;
        completed[at] =
            Math.abs(inner) > Math.abs(other.quantiles[at]) ? inner : other.quantiles[at];
      }
    }
    return new QuantileTable(completed);
  }

  /** Whether it had enough scores for a level in percent, from 0.1 to 99.9. */
  boolean reaches(double level) {
    return Float.isFinite(below(level));
  }

  float below(double level) {
    return quantiles[2 * tail(level) - 2];
  }

  float above(double level) {
    return quantiles[2 * tail(level) - 1];
  }

  /** A level between two that are kept takes the wider. */
  private static int tail(double level) {
    return (int) ((100 - level) * TAILS / 100 + 1e-6);
  }
}
