package roadcast.benchmarks.internal.breakdown;

/** The figures over all test targets that go beyond MAE, RMSE and MAPE. Each is a {@link Ratio}. */
public enum Measure {
  /** Each error over its node's mean change from one day to the next in the training part. */
  MASE,
  /** The sum of errors over that of the readings, in percent. */
  WAPE,
  /** The mean of sqrt(2 (f - y)^2 / (f + y)), for flows per hour. */
  GEH,
  /** The percentage of targets with a GEH under 5. */
  GEH_UNDER_5,
  /** The mean pinball loss of the 5, 25, 50, 75 and 95% quantiles. */
  PINBALL,
  /** The MAE of {@link ResidualErrors}, at the horizon's last step. */
  RESIDUAL_MAE,
  PEAK_RESIDUAL_MAE,
  OFF_PEAK_RESIDUAL_MAE;

  /** A figure that is divided last, so that folds can be pooled. */
  public record Ratio(double sum, double weight) {
    public double value() {
      return sum / weight;
    }

    Ratio plus(Ratio other) {
      return new Ratio(sum + other.sum, weight + other.weight);
    }
  }
}
