package roadcast.models.internal.communities.estimates;

/**
 * One link's estimates, by row.
 *
 * @param deviation the standard deviation of a reading about the mean
 * @param floor the least that a reading can be
 */
@SuppressWarnings("ArrayRecordComponent")
public record Estimate(float[] mean, float[] deviation, float floor, IntervalReach reach) {
  /** With normal errors. */
  Estimate(float[] mean, float[] deviation, float floor) {
    this(mean, deviation, floor, IntervalReach.NORMAL);
  }

  /** The estimate at a row, plus {@code deviations} times its standard deviation. */
  public float at(int row, double deviations) {
    return (float) Math.max(floor, mean[row] + deviations * deviation[row]);
  }
}
