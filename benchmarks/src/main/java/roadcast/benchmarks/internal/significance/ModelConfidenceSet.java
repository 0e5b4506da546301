package roadcast.benchmarks.internal.significance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The models that cannot be told from the best (<a href="https://doi.org/10.3982/ECTA5771">Hansen,
 * Lunde and Nason, 2011</a>), by their statistic T-max and a bootstrap of whole days.
 *
 * <p>With d the daily loss of a model less the mean of all that remain, its t is mean(d) over that
 * mean's standard error. The model with the largest t leaves, and so on. A test period has few
 * days, so each resample is divided by its own standard error, without which the set is too small.
 */
public final class ModelConfidenceSet {
  /** With fewer, too many resamples repeat one day. */
  public static final int FEWEST_DAYS = 5;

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
    double[] p = new double[losses.length];
    Arrays.fill(p, 1);
    List<Integer> left = new ArrayList<>(IntStream.range(0, p.length).boxed().toList());
    double highest = 0;
    while (left.size() > 1) {
      double[][] excess = excess(left.stream().map(model -> daily[model]).toList());
      int[] asObserved = IntStream.range(0, days).toArray();
      double[] t = Arrays.stream(excess).mapToDouble(each -> t(each, asObserved, 0)).toArray();
      int worst = 0;
      for (int i = 1; i < t.length; i++) {
        worst = t[i] > t[worst] ? i : worst;
      }
      highest = Math.max(highest, shareAbove(t[worst], excess));
      p[left.remove(worst)] = highest;
    }
    return Optional.of(p);
  }

  /** The days that are resampled. What is left over joins the last if it is under half of one. */
  public static int days(int origins, int perDay) {
    return (origins + perDay / 2) / perDay;
  }

  /** Each day's loss less the mean of all models. Models that are the same have exactly none. */
  private static double[][] excess(List<double[]> daily) {
    double[][] excess = new double[daily.size()][daily.get(0).length];
    for (int model = 0; model < excess.length; model++) {
      for (double[] other : daily) {
        for (int day = 0; day < other.length; day++) {
          excess[model][day] += (daily.get(model)[day] - other[day]) / excess.length;
        }
      }
    }
    return excess;
  }

  /** The share of resamples whose largest t reaches the one observed. */
  private static double shareAbove(double observed, double[][] excess) {
    int days = excess[0].length;
    double[] means =
        Arrays.stream(excess).mapToDouble(each -> Arrays.stream(each).sum() / days).toArray();
    SplittableRandom random = new SplittableRandom(SEED);
    int above = 0;
    for (int resample = 0; resample < RESAMPLES; resample++) {
      int[] drawn = random.ints(days, 0, days).toArray();
      boolean reached = false;
      for (int model = 0; model < excess.length && !reached; model++) {
        reached = t(excess[model], drawn, means[model]) >= observed;
      }
      above += reached ? 1 : 0;
    }
    return (double) above / RESAMPLES;
  }

  private static double t(double[] values, int[] drawn, double centre) {
    double sum = 0;
    for (int day : drawn) {
      sum += values[day] - centre;
    }
    double mean = sum / drawn.length;
    double squares = 0;
    for (int day : drawn) {
      squares += (values[day] - centre - mean) * (values[day] - centre - mean);
    }
    return mean == 0 ? 0 : mean / Math.sqrt(squares / drawn.length / (drawn.length - 1));
  }
}
