package roadcast.training.internal.intervals;

import roadcast.datasets.Windows;
import roadcast.models.ModelState;
import roadcast.models.internal.lookback.Distribution;

/** A calibrated way from forecasts to their intervals. */
sealed interface IntervalMethod permits ErrorModel, ConformalQuantiles {
  /** Collects validation errors for one. */
  interface Learner {
    /** Turns to a batch of forecasts. */
    Intake begin(Windows recent, Distribution forecasts);

    IntervalMethod finish();
  }

  /** Takes the errors of one batch. */
  @FunctionalInterface
  interface Intake {
    /**
     * Adds a node's errors from one origin.
     *
     * @param errors by step; NaN where the target is missing
     * @param firstHalf tells two random halves of the pairs of node and origin apart
     */
    void add(int node, int window, float[] errors, boolean firstHalf);
  }

  /** Whether validation had enough targets, at every step, for a level in percent. */
  boolean reaches(double level);

  /** Fills in the bounds at a level that it reaches. */
  void bound(Windows recent, Distribution forecasts, double level, Intervals.Bounds into);

  void save(ModelState state);
}
