package roadcast.training;

/**
 * How a run's prediction intervals did.
 *
 * @param level the share of targets that they are meant to hold, in percent
 * @param peak on the targets in the peak hours
 */
public record IntervalScores(double level, Coverage all, Coverage peak) {
  /**
   * Over some observed targets, at all steps; NaN if there are none.
   *
   * @param coverage the share of them within their intervals, in percent
   * @param width the intervals' mean, in the data's units
   */
  public record Coverage(double coverage, double width, long count) {}
}
