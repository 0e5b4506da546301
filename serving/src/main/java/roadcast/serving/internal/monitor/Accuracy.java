package roadcast.serving.internal.monitor;

import java.util.List;

/**
 * The errors of the ranked target's forecasts over all steps, on the readings that have come since.
 * A figure without any is NaN.
 *
 * @param level that of the intervals, in percent, to which validation calibrated them
 * @param reliability of the probability of congestion at free nodes, over the week
 */
public record Accuracy(
    double level, Validation validation, Errors day, Errors week, List<Bin> reliability) {
  /** The run's own figures, which mean what they do in {@link Errors}. */
  public record Validation(double mae, double relativeMae, double coverage) {}

  /**
   * Over the last day or week of readings.
   *
   * @param relativeMae the MAE over that of the training period's daily profile
   * @param coverage in percent
   * @param hours how many of the period's hours had any forecast to score
   */
  public record Errors(
      double mae, double rmse, double relativeMae, double coverage, long count, long hours) {}

  /** The probabilities from {@code from} to a tenth more: their mean, and how often it came. */
  public record Bin(double from, double forecast, double observed, long count) {}
}
