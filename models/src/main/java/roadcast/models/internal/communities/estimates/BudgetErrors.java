package roadcast.models.internal.communities.estimates;

/**
 * Sums of squared errors over the readings of the links that some monitors leave. Without any, each
 * figure is NaN.
 *
 * @param historical the historical average's, on the same readings
 */
public record BudgetErrors(long count, double squared, double historical) {
  BudgetErrors plus(BudgetErrors other) {
    return new BudgetErrors(
        count + other.count, squared + other.squared, historical + other.historical);
  }

  public double rmse() {
    return Math.sqrt(squared / (double) count);
  }

  public double historicalRmse() {
    return Math.sqrt(historical / (double) count);
  }

  /** The percentage by which the RMSE is below the historical average's. */
  public double gain() {
    return 100 * (1 - Math.sqrt(squared / historical));
  }
}
