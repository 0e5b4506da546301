package roadcast.training.internal.intervals;

import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Congestion;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Distribution;

/**
 * Draws a sample of a model's validation errors, and makes its intervals from them: around its
 * quantiles if it has any, and otherwise around its point forecast.
 */
public final class Calibration implements ForecastSink {
  /**
   * About the most errors that are kept, over all steps. Their quantiles are then exact to 0.2%.
   */
  private static final int MOST_ERRORS = 1_500_000;

  private final NodeStatistics statistics;
  private final double kept;
  private final SplittableRandom random = new SplittableRandom(0);
  private final int horizon;
  private IntervalMethod.@Nullable Learner learner;

  /** For forecasts of {@code horizon} steps, from {@code origins} validation origins. */
  public Calibration(
      Readings training,
      DailyProfile profile,
      float floor,
      Optional<Congestion> congestion,
      int horizon,
      int origins) {
    this.horizon = horizon;
    statistics = NodeStatistics.of(training, profile, floor, congestion);
    kept = Math.min(1, MOST_ERRORS / ((double) training.nodes().size() * origins * horizon));
  }

  @Override
  public void add(Readings readings, Windows recent, Distribution forecasts) {
    if (learner == null) {
      learner =
          forecasts.hasQuantiles()
              ? new QuantileLearner(statistics, horizon)
              : new ErrorLearner(statistics, horizon);
    }
    IntervalMethod.Intake intake = learner.begin(recent, forecasts);
    Predictions point = forecasts.point();
    float[] errors = new float[horizon];
    for (int window = 0; window < recent.size(); window++) {
      for (int node = 0; node < point.nodes(); node++) {
        double draw = random.nextDouble();
        if (draw < kept) {
          readings.copy(0, node, recent.origin(window), horizon, errors, 0);
          for (int step = 0; step < horizon; step++) {
            errors[step] -= point.get(node, window, step);
          }
          intake.add(node, window, errors, draw < kept / 2);
        }
      }
    }
  }

  /** The intervals, once a batch or more has been added. */
  public Intervals finish() {
    return new Intervals(statistics, Objects.requireNonNull(learner).finish());
  }
}
