package roadcast.models.internal.statistical.ar;

import roadcast.models.internal.statistical.linear.NormalEquations;

/** The rows of an autoregression: (1, y[t - 1], ..., y[t - order]) and the response y[t]. */
final class LaggedRows {
  private final float[] series;
  private final int order;
  private final double[] row;

  LaggedRows(float[] series, int order) {
    this.series = series;
    this.order = order;
    this.row = new double[order + 2];
    row[0] = 1;
  }

  /** Equations without rows. */
  NormalEquations none() {
    return new NormalEquations(order + 1);
  }

  /** Adds the rows of {@code steps[from]} up to, but without, {@code steps[to]}. */
  void add(int[] steps, int from, int to, NormalEquations equations) {
    for (int i = from; i < to; i++) {
      int step = steps[i];
      for (int lag = 1; lag <= order; lag++) {
        row[lag] = series[step - lag];
      }
      row[order + 1] = series[step];
      equations.add(row);
    }
  }
}
