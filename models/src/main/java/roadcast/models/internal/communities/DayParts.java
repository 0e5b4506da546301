package roadcast.models.internal.communities;

import java.util.Arrays;

/**
 * One link's day as trend, periodic part and residual: equations 1 to 4. Each lacks half of the
 * trend's window at both ends, and is NaN where it is not known.
 */
@SuppressWarnings("ArrayRecordComponent")
public record DayParts(double[] readings, double[] trend, double[] periodic, double[] residual) {
  /** A residual within this share of the trend is rounding error. */
  private static final double ROUNDING = 1e-10;

  /**
   * Decomposes a day's readings, with NaN in gaps.
   *
   * @param half the steps on either side of the trend's centre
   * @param adjust whether to remove what repeats with the period of the window
   */
  static DayParts of(double[] day, Detrending form, int half, boolean adjust) {
    double[] readings = Arrays.copyOfRange(day, half, day.length - half);
    double[] trend = new double[readings.length];
    double[] periodic = new double[readings.length];
    double[] residual = readings.clone();
    Arrays.fill(periodic, form.neutral());
    if (form != Detrending.NONE) {
      movingAverage(day, 2 * half + 1, trend);
      Arrays.setAll(residual, t -> form.remove(readings[t], trend[t]));
      if (adjust) {
        double[] cycle = cycle(residual, 2 * half + 1, form);
        Arrays.setAll(periodic, t -> cycle[t % cycle.length]);
      }
      for (int t = 0; t < residual.length; t++) {
        double rest = form.remove(residual[t], periodic[t]);
        double scale = form == Detrending.MULTIPLICATIVE ? 1 : Math.abs(trend[t]);
        residual[t] = Math.abs(rest - form.neutral()) <= ROUNDING * scale ? form.neutral() : rest;
      }
    }
    return new DayParts(readings, trend, periodic, residual);
  }

  /** The mean of the readings that each window has. */
  private static void movingAverage(double[] day, int window, double[] means) {
    double[] sums = new double[day.length + 1];
    int[] counts = new int[day.length + 1];
    for (int t = 0; t < day.length; t++) {
      boolean gap = Double.isNaN(day[t]);
      sums[t + 1] = sums[t] + (gap ? 0 : day[t]);
      counts[t + 1] = counts[t] + (gap ? 0 : 1);
    }
    for (int t = 0; t < means.length; t++) {
      int count = counts[t + window] - counts[t];
      means[t] = count == 0 ? Double.NaN : (sums[t + window] - sums[t]) / count;
    }
  }

  /**
   * The mean at each phase, centred. A phase with one value is neutral: its mean would erase it.
   */
  private static double[] cycle(double[] detrended, int period, Detrending form) {
    double[] means = new double[period];
    double total = 0;
    for (int phase = 0; phase < period; phase++) {
      double sum = 0;
      int count = 0;
      for (int t = phase; t < detrended.length; t += period) {
        if (!Double.isNaN(detrended[t])) {
          sum += detrended[t];
          count++;
        }
      }
      means[phase] = count < 2 ? form.neutral() : sum / count;
      total += means[phase];
    }
    double centre = total / period;
    Arrays.setAll(means, phase -> form.remove(means[phase], centre));
    return means;
  }
}
