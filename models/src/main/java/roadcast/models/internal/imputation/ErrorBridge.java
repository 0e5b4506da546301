package roadcast.models.internal.imputation;

/**
 * Carries the errors at a gap's two ends into it, by simple kriging on their own autocorrelation.
 * Across a short gap that is nearly a line, and far into a long one it is nothing.
 */
final class ErrorBridge {
  /** The correlation is measured at lags that grow by this factor, and interpolated between. */
  private static final double GROWTH = 1.25;

  private final float[] errors;
  private final int steps;

  /** By lag, falling from 1; it is 0 beyond the last. */
  private final double[] correlations;

  /** The errors are NaN where there is no reading, and gaps lie in the first {@code steps}. */
  ErrorBridge(float[] errors, int steps) {
    this.errors = errors;
    this.steps = steps;
    correlations = new double[Math.min(steps, errors.length / 2) + 1];
    correlations[0] = 1;
    int known = 0;
    for (int lag = 1;
        lag < correlations.length && correlations[known] > 0;
        lag = Math.max(lag + 1, (int) (lag * GROWTH))) {
      double found = correlation(lag);
      if (!Double.isNaN(found)) {
        double fall = correlations[known] - Math.max(0, Math.min(correlations[known], found));
        for (int between = known + 1; between <= lag; between++) {
          correlations[between] = correlations[known] - fall * (between - known) / (lag - known);
        }
        known = lag;
      }
    }
  }

  /** NaN without a pair of errors that far apart. */
  private double correlation(int lag) {
    double products = 0;
    double squares = 0;
    for (int step = lag; step < errors.length; step++) {
      double earlier = errors[step - lag];
      double later = errors[step];
      if (!Double.isNaN(earlier + later)) {
        products += earlier * later;
        squares += (earlier * earlier + later * later) / 2;
      }
    }
    return products / squares;
  }

  private double over(int lag) {
    return lag < correlations.length ? correlations[lag] : 0;
  }

  /** At a step between two with readings, either of which may lie beyond the period's ends. */
  double at(int step, int before, int after) {
    if (before < 0 || after >= steps) {
      int only = before < 0 ? after : before;
      return only >= steps ? 0 : over(Math.abs(step - only)) * errors[only];
    }
    double across = over(after - before);
    double left = over(step - before);
    double right = over(after - step);
    double weights = (left + right) / (1 + across);
    // Measured correlations need not be consistent, so neither end may count for less than nothing.
    double tilt =
        across < 1 ? Math.max(-weights, Math.min(weights, (left - right) / (1 - across))) : 0;
    return Math.min(1, 1 / weights)
        * ((weights + tilt) * errors[before] + (weights - tilt) * errors[after])
        / 2;
  }
}
