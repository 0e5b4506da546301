package roadcast.models.internal.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConvexCombinationTest {
  /** For independent normal errors, the best weights go as one over their variances. */
  @Test
  void independentErrorsAreWeighedByTheirPrecisionAndAWorseCopyNotAtAll() {
    SplittableRandom random = new SplittableRandom(0);
    float[][] errors = new float[4][40_000];
    for (int i = 0; i < errors[0].length; i++) {
      errors[0][i] = (float) random.nextGaussian();
      errors[1][i] = (float) (2 * random.nextGaussian());
      errors[2][i] = (float) (2 * random.nextGaussian());
      errors[3][i] = 3 * errors[0][i];
    }
    float[] weights = ConvexCombination.leastAbsolute(errors, IntStream.range(0, 40_000).toArray());
    assertThat(weights).containsExactly(new float[] {4f / 6, 1f / 6, 1f / 6, 0}, within(0.01f));
    assertThat(weights[3]).isNotNegative();
  }

  @Test
  void withoutCasesTheWeightsAreEqual() {
    assertThat(ConvexCombination.leastAbsolute(new float[][] {{1}, {5}}, new int[0]))
        .containsExactly(0.5f, 0.5f);
  }
}
