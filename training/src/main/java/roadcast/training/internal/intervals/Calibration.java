package roadcast.training.internal.intervals;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.models.Predictions;

/**
 * Collects a model's validation errors, and makes its intervals: split conformal prediction with
 * locally weighted errors (<a href="https://arxiv.org/abs/1604.04173">Lei et al., 2018</a>).
 *
 * <p>Pairs of node and origin are drawn at random into two halves. One fits the size of the errors;
 * the other, which that fit has not seen, gives their quantiles.
 */
public final class Calibration {
  /**
   * About the most errors that are kept, over all steps. Their quantiles are then exact to 0.2%.
   */
  private static final int MOST_ERRORS = 1_500_000;

  /** No error is expected to be smaller than this share of the mean. */
  private static final double FLOOR = 0.05;

  private static final int SWEEPS = 200;

  private final NodeStatistics statistics;
  private final double kept;
  private final SplittableRandom random = new SplittableRandom(0);
  private final List<Step> steps;

  /** For forecasts of {@code horizon} steps, from {@code origins} validation origins. */
  public Calibration(Readings training, DailyProfile profile, float floor, int horizon, int origins) {
    statistics = NodeStatistics.of(training, profile, floor);
    kept = Math.min(1, MOST_ERRORS / ((double) training.nodes().size() * origins * horizon));
    steps = Stream.generate(Step::new).limit(horizon).toList();
  }

  /** Adds a batch of forecasts, whose targets are among the readings. */
  public void add(Readings readings, Windows recent, Predictions forecasts) {
    ErrorPredictors predictors = new ErrorPredictors(statistics, recent, forecasts);
    for (int window = 0; window < recent.size(); window++) {
      for (int node = 0; node < forecasts.nodes(); node++) {
        double draw = random.nextDouble();
        if (draw >= kept) {
          continue;
        }
        predictors.moveTo(node, window);
        for (int step = 0; step < steps.size(); step++) {
          float error =
              readings.value(0, node, recent.origin(window) + step)
                  - forecasts.get(node, window, step);
          if (Float.isNaN(error)) {
            continue;
          }
          if (draw < kept / 2) {
            steps.get(step).learn(predictors.at(step), Math.abs(error));
          } else {
            steps.get(step).hold(predictors.at(step), error);
          }
        }
      }
    }
  }

  public Intervals finish() {
    return new Intervals(statistics, steps.stream().map(Step::finish).toList());
  }

  /** One step's two halves. */
  private static final class Step {
    private final double[][] products = new double[ErrorPredictors.COUNT][ErrorPredictors.COUNT];
    private final double[] withSize = new double[ErrorPredictors.COUNT];
    private double sizes;
    private int learnt;

    /** Rows of the predictors and then the error. */
    private float[] held = new float[0];

    private int rows;

    void learn(float[] predictors, float size) {
      for (int i = 0; i < ErrorPredictors.COUNT; i++) {
        withSize[i] += (double) predictors[i] * size;
        for (int j = 0; j < ErrorPredictors.COUNT; j++) {
          products[i][j] += (double) predictors[i] * predictors[j];
        }
      }
      sizes += size;
      learnt++;
    }

    void hold(float[] predictors, float error) {
      int at = rows++ * (ErrorPredictors.COUNT + 1);
      if (at == held.length) {
        held = Arrays.copyOf(held, 2 * rows * (ErrorPredictors.COUNT + 1));
      }
      System.arraycopy(predictors, 0, held, at, ErrorPredictors.COUNT);
      held[at + ErrorPredictors.COUNT] = error;
    }

    ErrorModel finish() {
      // Non-negative least squares, by coordinate descent.
      float[] weights = new float[ErrorPredictors.COUNT + 1];
      for (int turn = 0; turn < SWEEPS * ErrorPredictors.COUNT; turn++) {
        int i = turn % ErrorPredictors.COUNT;
        double rest = withSize[i];
        for (int j = 0; j < ErrorPredictors.COUNT; j++) {
          rest -= j == i ? 0 : products[i][j] * weights[j];
        }
        weights[i] = rest > 0 ? (float) (rest / products[i][i]) : 0;
      }
      weights[ErrorPredictors.COUNT] = sizes > 0 ? (float) (FLOOR * sizes / learnt) : 1;
      float[] scaled = new float[rows];
      for (int row = 0; row < rows; row++) {
        int at = row * (ErrorPredictors.COUNT + 1);
        scaled[row] = held[at + ErrorPredictors.COUNT] / ErrorModel.size(weights, held, at);
      }
      return ErrorModel.of(weights, scaled);
    }
  }
}
