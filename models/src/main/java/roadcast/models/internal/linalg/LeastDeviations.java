package roadcast.models.internal.linalg;

import java.util.List;
import java.util.stream.IntStream;
import java.util.Arrays;

/**
 * A regression by least absolute deviations, found by iteratively reweighted least squares
 * (Schlossmacher, 1973), and drawn towards some prior coefficients.
 */
public final class LeastDeviations {
  /** Errors under this share of the mean response weigh alike, which keeps the weights finite. */
  private static final double SMALL_ERROR = 0.05;

  /** A regressor that is seldom other than 0 is penalised as if it were so in this share of rows. */
  private static final double RARE = 0.02;

  private final float[][] rows;
  private final int regressors;

  /** The rows' numbers, followed by one for each regressor's penalty. */
  private final int[] numbers;

  private final double meanResponse;

  /** Each regressor's mean square, so that no penalty depends on units. */
  private final double[] squares;

  /** Each row has the regressors, followed by the response. */
  public LeastDeviations(int regressors, List<float[]> rows) {
    this.rows = rows.toArray(float[][]::new);
    this.regressors = regressors;
    numbers = IntStream.range(0, rows.size() + regressors).toArray();
    meanResponse = rows.stream().mapToDouble(row -> Math.abs(row[regressors])).average().orElse(0);
    squares = new double[regressors];
    int[] used = new int[regressors];
    for (float[] row : rows) {
      for (int i = 0; i < regressors; i++) {
        squares[i] += (double) row[i] * row[i];
        used[i] += row[i] == 0 ? 0 : 1;
      }
    }
    Arrays.setAll(squares, i -> squares[i] / Math.max(1, Math.min(rows.size(), used[i] / RARE)));
  }

  /**
   * The coefficients. One that the rows say nothing of keeps its prior, as all do if every response
   * is 0.
   *
   * @param priorRows how many rows the prior is worth
   * @param start the coefficients that give the first round its weights
   */
  public double[] fit(double[] prior, double priorRows, double[] start, int rounds) {
    if (meanResponse == 0) {
      return prior.clone();
    }
    double[] offsets = new double[rows.length];
    Arrays.setAll(offsets, row -> error(rows[row], prior));
    double[] coefficients = start;
    for (int round = 0; round < rounds; round++) {
      double[] current = coefficients;
      NormalEquations.RowSource source =
          (number, into) -> {
            if (number < rows.length) {
              weigh(rows[number], offsets[number], current, into);
            } else {
              int regressor = number - rows.length;
              Arrays.fill(into, 0);
              into[regressor] = Math.sqrt(priorRows * squares[regressor] / meanResponse);
            }
          };
      coefficients = NormalEquations.of(regressors, source, numbers).solve().coefficients();
      Vectors.addScaled(coefficients, 1, prior);
    }
    return coefficients;
  }

  /** Scales a row so that its squared error under the coefficients is its absolute one. */
  private void weigh(float[] row, double response, double[] coefficients, double[] into) {
    double size = Math.max(Math.abs(error(row, coefficients)), SMALL_ERROR * meanResponse);
    double weight = 1 / Math.sqrt(size);
    for (int i = 0; i < regressors; i++) {
      into[i] = weight * row[i];
    }
    into[regressors] = weight * response;
  }

  private double error(float[] row, double[] coefficients) {
    double error = row[regressors];
    for (int i = 0; i < regressors; i++) {
      error -= coefficients[i] * row[i];
    }
    return error;
  }
}
