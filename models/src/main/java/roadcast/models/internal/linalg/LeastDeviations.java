package roadcast.models.internal.linalg;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A regression by least absolute deviations, found by iteratively reweighted least squares
 * (Schlossmacher, 1973), and drawn towards some prior coefficients.
 */
public final class LeastDeviations {
  /** Errors under this share of the mean response weigh alike, which keeps the weights finite. */
  private static final double SMALL_ERROR = 0.05;

  /**
   * A regressor that is seldom other than 0 is penalised as if it were so in this share of rows.
   */
  private static final double RARE = 0.02;

  /** The most rows in a block. Loops over a block's rows are the ones that the JIT vectorises. */
  private static final int BLOCK = 256;

  private final int regressors;
  private final int rows;

  /** [block][regressor][row], in an even number of blocks that are filled up with zeros. */
  private final float[][][] blocks;

  /** [block][row]. */
  private final float[][] responses;

  private final double meanResponse;

  /** Each regressor's mean square, so that no penalty depends on units. */
  private final double[] squares;

  /** Each row has the regressors, followed by the response. */
  public LeastDeviations(int regressors, List<float[]> given) {
    this.regressors = regressors;
    rows = given.size();
    int count = 2 * (rows / (2 * BLOCK) + 1);
    int length = (rows + count - 1) / count;
    blocks = new float[count][regressors][length];
    responses = new float[count][length];
    squares = new double[regressors];
    int[] used = new int[regressors];
    double sum = 0;
    for (int number = 0; number < rows; number++) {
      float[] row = given.get(number);
      float[][] block = blocks[number / length];
      int at = number % length;
      for (int i = 0; i < regressors; i++) {
        block[i][at] = row[i];
        squares[i] += (double) row[i] * row[i];
        used[i] += row[i] == 0 ? 0 : 1;
      }
      responses[number / length][at] = row[regressors];
      sum += Math.abs(row[regressors]);
    }
    meanResponse = sum / Math.max(1, rows);
    Arrays.setAll(squares, i -> squares[i] / Math.max(1, Math.min(rows, used[i] / RARE)));
  }

  /**
   * The coefficients. One that the rows say nothing of keeps its prior, as all do if every response
   * is 0.
   *
   * @param priorRows how many rows each regressor's prior is worth
   * @param start the coefficients that give the first round its weights
   */
  public double[] fit(double[] prior, IntToDoubleFunction priorRows, double[] start, int rounds) {
    if (meanResponse == 0) {
      return prior.clone();
    }
    float[][] offsets = errors(prior);
    double[] coefficients = start;
    for (int round = 0; round < rounds; round++) {
      coefficients = equations(weights(coefficients), offsets, priorRows).solve().coefficients();
      Vectors.addScaled(coefficients, 1, prior);
    }
    return coefficients;
  }

  private float[][] errors(double[] coefficients) {
    float[] negated = new float[regressors];
    for (int i = 0; i < regressors; i++) {
      negated[i] = (float) -coefficients[i];
    }
    float[][] errors = new float[blocks.length][responses[0].length];
    for (int block = 0; block < blocks.length; block++) {
      Vectors.combine(0, negated, 0, blocks[block], errors[block]);
      Vectors.addScaled(errors[block], 1, responses[block], errors[block].length);
    }
    return errors;
  }

  /** Those under which each row's squared error is its absolute one. */
  private float[][] weights(double[] coefficients) {
    float small = (float) (SMALL_ERROR * meanResponse);
    float[][] weights = errors(coefficients);
    for (float[] block : weights) {
      for (int row = 0; row < block.length; row++) {
        block[row] = 1 / Math.max(Math.abs(block[row]), small);
      }
    }
    return weights;
  }

  /**
   * The weighted equations of the coefficients' distance from the prior, whose errors are given.
   */
  private NormalEquations equations(
      float[][] weights, float[][] offsets, IntToDoubleFunction priorRows) {
    DoubleBuffer sums = DoubleBuffer.allocate((regressors + 1) * (regressors + 2) / 2);
    float[][] weighted = new float[blocks.length][responses[0].length];
    float[] products = new float[responses[0].length];
    for (int i = 0; i <= regressors; i++) {
      for (int block = 0; block < blocks.length; block++) {
        multiply(
            weights[block], i < regressors ? blocks[block][i] : offsets[block], weighted[block]);
      }
      for (int j = 0; j <= Math.min(i, regressors - 1); j++) {
        Arrays.fill(products, 0);
        for (int block = 0; block < blocks.length; block += 2) {
          addProducts(
              weighted[block],
              blocks[block][j],
              weighted[block + 1],
              blocks[block + 1][j],
              products);
        }
        sums.put(
            sum(products) + (i == j ? priorRows.applyAsDouble(i) * squares[i] / meanResponse : 0));
      }
    }
    // The last sum, of the squared responses, changes no coefficient and stays 0.
    return new NormalEquations(regressors, sums.array(), rows);
  }

  private static void multiply(float[] a, float[] x, float[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = a[i] * x[i];
    }
  }

  private static void addProducts(float[] a, float[] x, float[] b, float[] y, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a[i] * x[i] + b[i] * y[i];
    }
  }

  private static double sum(float[] values) {
    double sum = 0;
    int i = 0;
    for (; i + 3 < values.length; i += 4) {
      sum += (values[i] + values[i + 1]) + (values[i + 2] + values[i + 3]);
    }
    for (; i < values.length; i++) {
      sum += values[i];
    }
    return sum;
  }
}
