package roadcast.benchmarks.internal.significance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/**
 * The models that cannot be told from the best (<a href="https://doi.org/10.3982/ECTA5771">Hansen,
 * Lunde and Nason, 2011</a>), by their range statistic on the losses of whole days.
 *
 * <p>Of the pair whose daily differences have the largest t, the worse model leaves, and so on. A
 * test period has so few days that their bootstrap would keep nearly every model. Each resample
 * therefore flips the signs of some days' differences, which is exact where those are symmetric.
 */
public final class ModelConfidenceSet {
  /** With fewer, even a model that is worse on every day has a p above 5%. */
  public static final int FEWEST_DAYS = 6;

  private static final int RESAMPLES = 2_000;
  private static final long SEED = 2011;

  private ModelConfidenceSet() {}

  /**
   * Each model's p: it is in the set at any level up to that. Empty if the days are too few.
   *
   * @param losses [model][origin], in the order of time
   */
  public static Optional<double[]> p(double[][] losses, int perDay) {
    int days = days(losses[0].length, perDay);
    if (days < FEWEST_DAYS) {
      return Optional.empty();
    }
    double[][] daily = new double[losses.length][days];
    for (int model = 0; model < losses.length; model++) {
      for (int t = 0; t < losses[model].length; t++) {
        daily[model][Math.min(days - 1, t / perDay)] += losses[model][t];
      }
    }
    double[][] sizes = new double[daily.length][daily.length];
    for (int one = 0; one < daily.length; one++) {
      for (int other = 0; other < daily.length; other++) {
        sizes[one][other] = MathArrays.distance(daily[one], daily[other]);
      }
    }
    SplittableRandom random = new SplittableRandom(SEED);
    double[] observed = totals(daily, IntStream.range(0, days).map(day -> 1));
    List<double[]> flipped =
        Stream.generate(() -> totals(daily, random.ints(days, 0, 2).map(bit -> 2 * bit - 1)))
            .limit(RESAMPLES)
            .toList();
    double[] p = new double[losses.length];
    Arrays.fill(p, 1);
    List<Integer> left = new ArrayList<>(IntStream.range(0, p.length).boxed().toList());
    double highest = 0;
    while (left.size() > 1) {
      Gap widest = widest(observed, sizes, left);
      long reached =
          flipped.stream()
              .filter(each -> widest(each, sizes, left).size() >= widest.size())
              .count();
      highest = Math.max(highest, (double) reached / RESAMPLES);
      p[widest.worse()] = highest;
      left.remove(Integer.valueOf(widest.worse()));
    }
    return Optional.of(p);
  }

  /** The days that are resampled. What is left over joins the last if it is under half of one. */
  public static int days(int origins, int perDay) {
    return (origins + perDay / 2) / perDay;
  }

  /** Each model's sum of its daily losses times their signs. */
  private static double[] totals(double[][] daily, IntStream signs) {
    double[] weights = signs.asDoubleStream().toArray();
    double[] totals = new double[daily.length];
    for (int model = 0; model < daily.length; model++) {
      for (int day = 0; day < weights.length; day++) {
        totals[model] += weights[day] * daily[model][day];
      }
    }
    return totals;
  }

  /**
   * A pair's summed differences over the root of their summed squares, which rises with their t.
   */
  private record Gap(int worse, double size) {}

  /** Models that are the same have no gap. */
  private static Gap widest(double[] totals, double[][] sizes, List<Integer> left) {
    Gap widest = new Gap(left.get(0), 0);
    for (int one : left) {
      for (int other : left) {
        double size =
            sizes[one][other] == 0 ? 0 : (totals[one] - totals[other]) / sizes[one][other];
        widest = size > widest.size() ? new Gap(one, size) : widest;
      }
    }
    return widest;
  }
}
