package roadcast.training;

import java.util.List;

/**
 * Forecast errors in the data's units, pooled over all origins and nodes. Missing targets do not
 * count, and an error over no targets is NaN.
 *
 * @param steps the errors at each step of the horizon
 * @param all the errors over all steps
 */
public record Scores(List<AtStep> steps, Overall all) {
  /** Copies the list. */
  public Scores {
    steps = List.copyOf(steps);
  }

  /** The errors at one step, counted from 1. The rest is as in {@link Overall}. */
  public record AtStep(
      int step, double mae, double rmse, double mape, long count, long zeroTargets) {}

  /**
   * The errors over all steps.
   *
   * @param mape in percent
   * @param count the observed targets
   * @param zeroTargets how many of those are 0, and so are left out of the MAPE
   */
  public record Overall(double mae, double rmse, double mape, long count, long zeroTargets) {}
}
