package roadcast.models.internal.communities.estimates;

import java.util.List;
import java.util.stream.DoubleStream;
import org.hipparchus.special.Erf;

/**
 * How many standard deviations an interval reaches to either side of its estimate.
 *
 * @param quantiles of held-out errors' sizes, in deviations, at each tenth of a percent; none for
 *     those of the normal distribution
 */
@SuppressWarnings("ArrayRecordComponent")
public record IntervalReach(float[] quantiles) {
  static final IntervalReach NORMAL = new IntervalReach(new float[0]);
  private static final int STEPS = 1_000;
  private static final int FEWEST_ERRORS = 50;

  /** Split conformal quantiles, pooled over some links; the normal ones from too few errors. */
  static IntervalReach learn(List<Estimate> estimates, LinkRows rows, int[] links) {
    DoubleStream.Builder sizes = DoubleStream.builder();
    for (int link : links) {
      Estimate estimate = estimates.get(link);
      for (int row = 0; row < rows.count(); row++) {
        if (rows.has(link, row) && estimate.deviation()[row] > 0) {
          double error = (double) estimate.mean()[row] - rows.values()[link][row];
          sizes.add(Math.abs(error) / estimate.deviation()[row]);
        }
      }
    }
    double[] sorted = sizes.build().sorted().toArray();
    if (sorted.length < FEWEST_ERRORS) {
      return NORMAL;
    }
    float[] quantiles = new float[STEPS];
    for (int step = 1; step <= STEPS; step++) {
      long rank = ((sorted.length + 1L) * step + STEPS - 1) / STEPS;
      quantiles[step - 1] = (float) sorted[(int) Math.min(sorted.length, rank) - 1];
    }
    return new IntervalReach(quantiles);
  }

  public boolean calibrated() {
    return quantiles.length > 0;
  }

  /** For a level in percent. */
  public double at(double level) {
    return calibrated()
        ? quantiles[(int) Math.round(level * STEPS / 100) - 1]
        : Math.sqrt(2) * Erf.erfInv(level / 100);
  }
}
