package roadcast.benchmarks.internal.breakdown;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ResidualErrorsTest {
  @Test
  void aBiasThatRepeatsDailyGoesAndASpikeStays() {
    float[] errors = {7, 1, 7, 1, 7, 1, 7, 1};
    assertThat(ResidualErrors.of(errors, 2)).containsOnly(0);
    // The trend takes half of the spike here and at the next step, and the pattern a share of the
    // rest.
    errors[3] += 8;
    errors[7] = Float.NaN;
    double[] residuals = ResidualErrors.of(errors, 2);
    assertThat(Arrays.copyOf(residuals, 7))
        .containsExactly(new double[] {1, -4 / 3.0, 1, 8 / 3.0, -3, -4 / 3.0, 1}, within(1e-9));
    assertThat(residuals[7]).isNaN();
  }
}
