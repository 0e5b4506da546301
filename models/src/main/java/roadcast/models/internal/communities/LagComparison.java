package roadcast.models.internal.communities;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * What trying several lags adds to the correlations at lag 0. The best of several is larger even
 * between unrelated links, so the same is measured with each link's day turned by a random number
 * of steps. Each array holds the strengths of the ordered pairs of links that vary, ascending.
 */
@SuppressWarnings("ArrayRecordComponent")
public record LagComparison(double[] atZero, double[] atBest, double gainByChance) {
  /** Of a larger network, so many are taken, evenly spaced. */
  private static final int MOST_LINKS = 500;

  public static LagComparison of(Residuals all, long seed, int threads) {
    int count = Math.min(MOST_LINKS, all.links());
    int[] links = IntStream.range(0, count).map(i -> i * all.links() / count).toArray();
    SplittableRandom random = new SplittableRandom(seed);
    LagComparison turned =
        measure(all, links, () -> random.nextInt(all.steps()), Double.NaN, threads);
    return measure(all, links, () -> 0, turned.gain(), threads);
  }

  private static LagComparison measure(
      Residuals all, int[] links, IntSupplier turn, double gainByChance, int threads) {
    float[][][] values = new float[all.weekdays().size()][links.length][];
    for (int weekday = 0; weekday < values.length; weekday++) {
      for (int i = 0; i < links.length; i++) {
        values[weekday][i] = all.values()[weekday][links[i]].clone();
        ArrayUtils.shift(values[weekday][i], turn.getAsInt());
      }
    }
    IntFunction<Correlations> upTo =
        lags ->
            Correlations.of(
                new Residuals(all.weekdays(), values, all.start(), all.seconds(), lags), threads);
    Correlations best = upTo.apply(all.lags());
    return new LagComparison(strengths(upTo.apply(0), best), strengths(best, best), gainByChance);
  }

  private static double[] strengths(Correlations of, Correlations best) {
    int links = of.links();
    return IntStream.range(0, links * links)
        .filter(at -> best.strength(at / links, at % links) > 0)
        .mapToDouble(at -> of.strength(at / links, at % links))
        .sorted()
        .toArray();
  }

  public double meanAtZero() {
    return Arrays.stream(atZero).average().orElse(Double.NaN);
  }

  public double meanAtBest() {
    return Arrays.stream(atBest).average().orElse(Double.NaN);
  }

  /** The percentage by which the best lag raises the mean strength. */
  public double gain() {
    return 100 * (meanAtBest() / meanAtZero() - 1);
  }
}
