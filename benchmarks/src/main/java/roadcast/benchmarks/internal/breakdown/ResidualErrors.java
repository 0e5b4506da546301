package roadcast.benchmarks.internal.breakdown;

import java.util.Arrays;

/**
 * The error on residuals, of <a href="https://arxiv.org/abs/1902.00636">Asadi and Regan (2019)</a>,
 * section 5.7. Forecasts and readings each lose their own trend and daily pattern. That is linear,
 * so it is done once, to the errors e: r = e - trend - pattern, where the trend is the mean over
 * the day around each step, and the pattern the mean of what is left at each time of day.
 */
final class ResidualErrors {
  /** With fewer, the daily pattern takes up most of the errors themselves. */
  private static final int FEWEST_DAYS = 3;

  private ResidualErrors() {}

  /** The residuals of one node's errors, which are NaN where a reading is missing; or all NaN. */
  static double[] of(float[] errors, int perDay) {
    int size = errors.length;
    double[] residuals = new double[size];
    if (size < FEWEST_DAYS * perDay || perDay < 2) {
      Arrays.fill(residuals, Double.NaN);
      return residuals;
    }
    double[] sums = new double[size + 1];
    int[] counts = new int[size + 1];
    for (int t = 0; t < size; t++) {
      boolean observed = !Float.isNaN(errors[t]);
      sums[t + 1] = sums[t] + (observed ? errors[t] : 0);
      counts[t + 1] = counts[t] + (observed ? 1 : 0);
    }
    double[] pattern = new double[perDay];
    int[] days = new int[perDay];
    for (int t = 0; t < size; t++) {
      // Near the ends, the nearest whole day stands in.
      int from = Math.max(0, Math.min(size - perDay, t - perDay / 2));
      int to = from + perDay;
      residuals[t] = errors[t] - (sums[to] - sums[from]) / (counts[to] - counts[from]);
      if (!Float.isNaN(errors[t])) {
        pattern[t % perDay] += residuals[t];
        days[t % perDay]++;
      }
    }
    Arrays.setAll(residuals, t -> residuals[t] - pattern[t % perDay] / days[t % perDay]);
    return residuals;
  }
}
