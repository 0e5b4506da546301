package roadcast.training.internal.intervals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.Windows;
import roadcast.models.internal.lookback.Distribution;

/**
 * Makes an {@link ErrorModel}: split conformal prediction with locally weighted errors (<a
 * href="https://arxiv.org/abs/1604.04173">Lei et al., 2018</a>).
 *
 * <p>One half of the pairs of node and origin fits the size of the errors; the other, which that
 * fit has not seen, gives their quantiles.
 */
final class ErrorLearner implements IntervalMethod.Learner {
  /** No error is expected to be smaller than this share of the mean. */
  private static final double FLOOR = 0.05;

  private static final int SWEEPS = 200;

  private final NodeStatistics statistics;
  private final List<Step> steps;

  ErrorLearner(NodeStatistics statistics, int horizon) {
    this.statistics = statistics;
    steps = Stream.generate(Step::new).limit(horizon).toList();
  }

  @Override
  public IntervalMethod.Intake begin(Windows recent, Distribution forecasts) {
    ErrorPredictors predictors = new ErrorPredictors(statistics, recent, forecasts.point());
    return (node, window, errors, firstHalf) -> {
      predictors.moveTo(node, window);
      for (int step = 0; step < errors.length; step++) {
        if (Float.isNaN(errors[step])) {
          continue;
        }
        if (firstHalf) {
          steps.get(step).learn(predictors.at(step), Math.abs(errors[step]));
        } else {
          steps.get(step).hold(predictors.at(step), errors[step]);
        }
      }
    };
  }

  @Override
  public ErrorModel finish() {
    List<float[]> weights = steps.stream().map(Step::weights).toList();
    return new ErrorModel(
        statistics,
        weights,
        IntStream.range(0, steps.size())
            .mapToObj(step -> steps.get(step).table(weights.get(step)))
            .toList());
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

    float[] weights() {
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
      return weights;
    }

    QuantileTable table(float[] weights) {
      float[] scaled = new float[rows];
      for (int row = 0; row < rows; row++) {
        int at = row * (ErrorPredictors.COUNT + 1);
        scaled[row] = held[at + ErrorPredictors.COUNT] / ErrorModel.size(weights, held, at);
      }
      return QuantileTable.of(scaled);
    }
  }
}
