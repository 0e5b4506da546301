package roadcast.benchmarks.internal.significance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ModelConfidenceSetTest {
  /** How often, in percent, each model is left out at 5%. All share each day's difficulty. */
  private static double[] leftOut(int days, double... means) {
    SplittableRandom random = new SplittableRandom(1);
    double[] share = new double[means.length];
    int repeats = 3000 / means.length;
    for (int repeat = 0; repeat < repeats; repeat++) {
      double[][] losses = new double[means.length][days];
      for (int day = 0; day < days; day++) {
        double common = 10 * random.nextDouble();
        for (int model = 0; model < means.length; model++) {
          losses[model][day] = common + means[model] + random.nextGaussian();
        }
      }
      double[] p = ModelConfidenceSet.p(losses, 1).orElseThrow();
      Arrays.setAll(share, model -> share[model] + (p[model] < 0.05 ? 100.0 / repeats : 0));
    }
    return share;
  }

  @Test
  void equalModelsStayEvenOverAFewDays() {
    assertThat(Arrays.stream(leftOut(7, 0, 0, 0)).sum()).isLessThan(7);
  }

  @Test
  void aWorseModelLeavesAndTheBestStay() {
    double[] share = leftOut(14, 0, 0, 2);
    assertThat(share[0] + share[1]).isLessThan(8);
    assertThat(share[2]).isGreaterThan(95);
  }

  @Test
  void aWeekIsEnoughToDropFarWorseModelsAmongMany() {
    double[] share = leftOut(7, IntStream.range(0, 16).mapToDouble(model -> model / 2.0).toArray());
    assertThat(share[0]).isLessThan(5);
    assertThat(share[15]).isGreaterThan(95);
  }

  @Test
  void fiveDaysAreTooFew() {
    assertThat(ModelConfidenceSet.p(new double[2][5 * 24 + 11], 24)).isEmpty();
  }
}
