package roadcast.models.internal.statistical.linear;

import java.util.Arrays;

/** Polynomials 1 - a[0] B - a[1] B^2 - ... in the lag operator B, given by their a. */
public final class LagPolynomials {
  private LagPolynomials() {}

  /** Whether every root lies outside the unit circle: all partial correlations are within 1. */
  public static boolean isStable(double[] lags) {
    double[] current = lags;
    for (int last = lags.length - 1; last >= 0; last--) {
      double partial = current[last];
      if (!(Math.abs(partial) < 1)) {
        return false;
      }
      double[] lower = new double[last];
      for (int i = 0; i < last; i++) {
        lower[i] = (current[i] + partial * current[last - 1 - i]) / (1 - partial * partial);
      }
      current = lower;
    }
    return true;
  }

  /** The polynomial with these partial correlations, by the Durbin-Levinson recursion. */
  public static double[] fromPartialCorrelations(double[] partials) {
    double[] lags = partials.clone();
    for (int last = 1; last < lags.length; last++) {
      double[] lower = lags.clone();
      for (int i = 0; i < last; i++) {
        lags[i] = lower[i] - partials[last] * lower[last - 1 - i];
      }
    }
    return lags;
  }

  /** The product with 1 - B, which turns a model of differences into one of levels. */
  public static double[] integrate(double[] lags) {
    double[] levels = Arrays.copyOf(lags, lags.length + 1);
    levels[0] += 1;
    for (int i = 0; i < lags.length; i++) {
      levels[i + 1] -= lags[i];
    }
    return levels;
  }
}
