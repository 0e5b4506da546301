package roadcast.models.internal.communities.estimates;

/**
 * Sums over the rows that have a reading. Without any, each mean is NaN.
 *
 * @param covered the readings within their 90% interval
 * @param widths of those intervals
 */
public record EstimateErrors(
    long count, double absolute, double squared, long covered, double widths) {
  public static final EstimateErrors NONE = new EstimateErrors(0, 0, 0, 0, 0);

  static EstimateErrors of(Estimate estimate, float[] readings) {
    double reach = estimate.reach().at(90);
    long count = 0;
    long covered = 0;
    double absolute = 0;
    double squared = 0;
    double widths = 0;
    for (int row = 0; row < readings.length; row++) {
      if (!Float.isNaN(readings[row])) {
        double error = (double) estimate.at(row, 0) - readings[row];
        float lower = estimate.at(row, -reach);
        float upper = estimate.at(row, reach);
        count++;
        absolute += Math.abs(error);
        squared += error * error;
        covered += readings[row] >= lower && readings[row] <= upper ? 1 : 0;
        widths += upper - lower;
      }
    }
    return new EstimateErrors(count, absolute, squared, covered, widths);
  }

  public EstimateErrors plus(EstimateErrors other) {
    return new EstimateErrors(
        count + other.count,
        absolute + other.absolute,
        squared + other.squared,
        covered + other.covered,
        widths + other.widths);
  }

  public double mae() {
    return absolute / (double) count;
  }

  public double rmse() {
    return Math.sqrt(squared / (double) count);
  }

  /** In percent. */
  public double coverage() {
    return 100 * (double) covered / (double) count;
  }

  public double width() {
    return widths / (double) count;
  }
}
