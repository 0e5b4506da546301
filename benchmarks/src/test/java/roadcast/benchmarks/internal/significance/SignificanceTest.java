package roadcast.benchmarks.internal.significance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignificanceTest {
  private static double[] autoregression(SplittableRandom random, int size, double mean) {
    double[] series = new double[size];
    double state = random.nextGaussian() / Math.sqrt(1 - 0.9 * 0.9);
    for (int t = 0; t < size; t++) {
      state = 0.9 * state + random.nextGaussian();
      series[t] = mean + state;
    }
    return series;
  }

  private static double rejections(int series, double mean, int perDay) {
    SplittableRandom random = new SplittableRandom(0);
    int rejected = 0;
    for (int i = 0; i < series; i++) {
      DieboldMariano test =
          DieboldMariano.of(autoregression(random, 1948, mean), perDay).orElseThrow();
      assertThat(test.p() < 0.05).isEqualTo(test.lower() > 0 || test.upper() < 0);
      rejected += test.p() < 0.05 ? 1 : 0;
    }
    return (double) rejected / series;
  }

  /** At 288 origins a day, the number of days limits the cosines; at 24, the length does. */
  @ParameterizedTest
  @ValueSource(ints = {288, 24})
  void theTestHoldsItsSizeUnderAutocorrelation(int perDay) {
    assertThat(rejections(2000, 0, perDay)).isBetween(0.03, 0.08);
  }

  @Test
  void theTestFindsADifferenceOfFourStandardErrors() {
    assertThat(rejections(200, 4 * 10 / Math.sqrt(1948), 288)).isGreaterThan(0.9);
  }

  @Test
  void oneCosineGivesTheIntervalWorkedByHand() {
    double[] series =
        IntStream.range(0, 864).mapToDouble(t -> 1 + Math.cos(Math.PI * (t + 0.5) / 864)).toArray();
    // Five cosines, of which one holds 864 / 2: the standard error is sqrt(1 / 10), and t is
    // 2.5706.
    assertThat(DieboldMariano.of(series, 288).orElseThrow().upper())
        .isCloseTo(1 + 2.5706 * Math.sqrt(0.1), within(1e-4));
  }

  @Test
  void underThreeDaysOr125OriginsAreTooFew() {
    assertThat(DieboldMariano.of(new double[863], 288)).isEmpty();
    assertThat(DieboldMariano.of(new double[124], 1)).isEmpty();
    assertThat(DieboldMariano.of(new double[125], 1)).contains(new DieboldMariano(0, 0, 0, 1));
  }

  @Test
  void holmStepsDownAndKeepsTheOrder() {
    assertThat(Holm.adjust(0.01, 0.04, 0.03, 0.005))
        .containsExactly(new double[] {0.03, 0.06, 0.06, 0.02}, within(1e-12));
    assertThat(Holm.adjust(0.9, 0.6)).containsExactly(1, 1);
  }
}
