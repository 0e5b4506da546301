package roadcast.models.internal.imputation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ErrorBridgeTest {
  private static final double RHO = 0.8;

  /** For an AR(1) process, the mean between two known values has a closed form. */
  @Test
  void itGivesTheConditionalMeanOfAnAutoregression() {
    SplittableRandom random = new SplittableRandom(0);
    float[] errors = new float[50_000];
    for (int step = 1; step < errors.length; step++) {
      errors[step] = (float) (RHO * errors[step - 1] + random.nextGaussian());
    }
    errors[10] = 4;
    errors[16] = -2;
    Arrays.fill(errors, 11, 16, Float.NaN);

    ErrorBridge bridge = new ErrorBridge(errors, errors.length);

    double decay = -Math.log(RHO);
    for (int step = 11; step < 16; step++) {
      double mean =
          (4 * Math.sinh(decay * (16 - step)) - 2 * Math.sinh(decay * (step - 10)))
              / Math.sinh(decay * 6);
      assertThat(bridge.at(step, 10, 16)).isCloseTo(mean, within(0.05));
    }
    assertThat(bridge.at(14, -1, 16)).isCloseTo(-2 * RHO * RHO, within(0.05));
    assertThat(bridge.at(5_000, 10, errors.length)).isZero();
  }
}
