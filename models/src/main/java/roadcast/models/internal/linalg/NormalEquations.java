package roadcast.models.internal.linalg;

import java.util.Arrays;

/**
 * The sums of products that determine a least-squares fit. Rows can be added one at a time, and the
 * equations of a subset taken away, which is what makes a threshold search cheap.
 */
public final class NormalEquations {
  /** A regressor is dropped if those before it leave less than this share of it unexplained. */
  private static final double COLLINEAR = 1e-9;

  private final int regressors;

  /** The lower triangle of [X y]'[X y], row after row. */
  private final double[] sums;

  private int rows;

  public NormalEquations(int regressors) {
    this(regressors, new double[start(regressors + 1)], 0);
  }

  NormalEquations(int regressors, double[] sums, int rows) {
    this.regressors = regressors;
    this.sums = sums;
    this.rows = rows;
  }

  /** The equations of the rows of all the given steps. */
  public static NormalEquations of(int regressors, RowSource source, int[] steps) {
    NormalEquations equations = new NormalEquations(regressors);
    equations.add(source, steps, 0, steps.length);
    return equations;
  }

  private static int start(int row) {
    return row * (row + 1) / 2;
  }

  /** Writes the row for a step: the regressors, followed by the response. */
  @FunctionalInterface
  public interface RowSource {
    void write(int step, double[] row);
  }

  /** Adds the rows of {@code steps[from]} up to, but without, {@code steps[to]}. */
  public void add(RowSource source, int[] steps, int from, int to) {
    // Four rows a pass, since loops this short cost more to enter than to run.
    double[][] block = new double[4][regressors + 1];
    for (int first = from; first < to; first += block.length) {
      for (int i = 0; i < block.length; i++) {
        if (first + i < to) {
          source.write(steps[first + i], block[i]);
        } else {
          Arrays.fill(block[i], 0);
        }
      }
      add(block[0], block[1], block[2], block[3]);
    }
    rows += to - from;
  }

  private void add(double[] a, double[] b, double[] c, double[] d) {
    for (int i = 0; i <= regressors; i++) {
      int at = start(i);
      double ai = a[i];
      double bi = b[i];
      double ci = c[i];
      double di = d[i];
      for (int j = 0; j <= i; j++) {
        sums[at + j] += (ai * a[j] + bi * b[j]) + (ci * c[j] + di * d[j]);
      }
    }
  }

  public int rows() {
    return rows;
  }

  /** The sum of the products of two columns, where {@code i >= j}. */
  public double sum(int i, int j) {
    return sums[start(i) + j];
  }

  public NormalEquations copy() {
    return new NormalEquations(regressors, sums.clone(), rows);
  }

  /** The equations without those of some of their rows. */
  public NormalEquations minus(NormalEquations subset) {
    double[] rest = sums.clone();
    for (int i = 0; i < rest.length; i++) {
      rest[i] -= subset.sums[i];
    }
    return new NormalEquations(regressors, rest, rows - subset.rows);
  }

  /** The equations with a penalty on the squared coefficients. */
  public NormalEquations ridge(double penalty) {
    NormalEquations penalised = copy();
    for (int i = 0; i < regressors; i++) {
      penalised.sums[start(i) + i] += penalty;
    }
    return penalised;
  }

  /** The same, with each regressor's sum of squares multiplied: a ridge that knows no units. */
  public NormalEquations inflated(double factor) {
    NormalEquations penalised = copy();
    for (int i = 0; i < regressors; i++) {
      penalised.sums[start(i) + i] *= factor;
    }
    return penalised;
  }

  /** The equations of some of the regressors, which ascend. */
  public NormalEquations only(int[] chosen) {
    int[] columns = Arrays.copyOf(chosen, chosen.length + 1);
    columns[chosen.length] = regressors;
    double[] kept = new double[start(columns.length)];
    for (int i = 0; i < columns.length; i++) {
      for (int j = 0; j <= i; j++) {
        kept[start(i) + j] = sum(columns[i], columns[j]);
      }
    }
    return new NormalEquations(chosen.length, kept, rows);
  }

  /** Solves by Cholesky's method. A collinear regressor gets a coefficient of 0. */
  public Solution solve() {
    double[] factor = sums.clone();
    int rank = 0;
    for (int i = 0; i <= regressors; i++) {
      int row = start(i);
      double rest = factor[row + i];
      for (int j = 0; j < i; j++) {
        int other = start(j);
        double value = factor[row + j];
        for (int k = 0; k < j; k++) {
          value -= factor[row + k] * factor[other + k];
        }
        value *= factor[other + j];
        factor[row + j] = value;
        rest -= value * value;
      }
      if (i == regressors) {
        factor[row + i] = Math.max(0, rest);
      } else if (rest > COLLINEAR * sums[row + i] && rest > 0) {
        factor[row + i] = 1 / Math.sqrt(rest);
        rank++;
      } else {
        factor[row + i] = 0;
      }
    }
    return new Solution(factor, regressors, rank, rows);
  }

  /** A least-squares fit. */
  public static final class Solution {
    /** The Cholesky factor, with reciprocals on its diagonal and the squared error at its end. */
    private final double[] factor;

    private final int regressors;
    private final int rank;
    private final int rows;

    private Solution(double[] factor, int regressors, int rank, int rows) {
      this.factor = factor;
      this.regressors = regressors;
      this.rank = rank;
      this.rows = rows;
    }

    /** The number of regressors that were kept. */
    public int rank() {
      return rank;
    }

    /** The sum of the squared residuals. */
    public double squaredError() {
      return factor[factor.length - 1];
    }

    /** The last regressor's coefficient over its standard error. */
    public double lastStatistic() {
      return factor[factor.length - 2] / Math.sqrt(squaredError() / (rows - rank));
    }

    public double[] coefficients() {
      double[] coefficients = new double[regressors];
      for (int i = regressors - 1; i >= 0; i--) {
        double value = factor[start(regressors) + i];
        for (int j = i + 1; j < regressors; j++) {
          value -= factor[start(j) + i] * coefficients[j];
        }
        coefficients[i] = value * factor[start(i) + i];
      }
      return coefficients;
    }
  }
}
