package roadcast.models.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roadcast.models.internal.statistical.linear.LinearFixtures;

class LeastDeviationsTest {
  /**
   * The optimum for {@link #rows}, as a linear programme solved by scipy 1.17.1's linprog. Least
   * squares gives 3.248, 0.906 and -0.549.
   */
  private static final double[] OPTIMUM = {1.611316, 0.785598, -0.355578};

  private static final double LEAST_ERROR = 2.941631;

  /** A constant and two lags of "arma", for a response to which "tar" adds skewed noise. */
  private static List<float[]> rows() {
    float[] arma = LinearFixtures.series("arma");
    float[] tar = LinearFixtures.series("tar");
    return IntStream.range(2, arma.length)
        .mapToObj(
            t -> new float[] {1, arma[t - 1], arma[t - 2], arma[t] + (float) Math.exp(tar[t])})
        .toList();
  }

  @Test
  void eightRoundsReachTheOptimumOfALinearProgramme() {
    double[] b = new LeastDeviations(3, rows()).fit(new double[3], i -> 0, new double[3], 8);
    double error =
        rows().stream()
            .mapToDouble(row -> Math.abs(row[3] - b[0] - b[1] * row[1] - b[2] * row[2]))
            .average()
            .orElseThrow();
    assertThat(error).isBetween(LEAST_ERROR, LEAST_ERROR * 1.001);
    // The error is flat near its optimum, so the coefficients take longer.
    assertThat(new LeastDeviations(3, rows()).fit(new double[3], i -> 0, b, 100))
        .containsExactly(OPTIMUM, within(0.03));
  }

  @Test
  void keepsThePriorWhereTheRowsSayNothing() {
    double[] prior = {0, 7};
    List<float[]> rows =
        List.of(new float[] {1, 0, 3}, new float[] {2, 0, 6}, new float[] {1, 0, 90});
    assertThat(new LeastDeviations(2, rows).fit(prior, i -> 0, prior, 8)[1]).isEqualTo(7);
    assertThat(new LeastDeviations(2, List.of()).fit(prior, i -> 1, prior, 8)).isEqualTo(prior);
  }

  @Test
  void aPriorIsWorthTheSameInAnyUnits() {
    List<float[]> scaled =
        rows().stream()
            .map(row -> new float[] {row[0], row[1] * 1000, row[2], row[3] * 10})
            .toList();
    double[] b = new LeastDeviations(3, rows()).fit(new double[3], i -> 600, new double[3], 8);
    assertThat(b[1]).isBetween(0.1 * OPTIMUM[1], 0.8 * OPTIMUM[1]);
    assertThat(new LeastDeviations(3, scaled).fit(new double[3], i -> 600, new double[3], 8))
        .containsExactly(new double[] {10 * b[0], b[1] / 100, 10 * b[2]}, within(1e-4));
  }
}
