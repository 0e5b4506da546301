package roadcast.models.internal.communities.estimates;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roadcast.models.internal.linalg.DenseAlgebra;
import roadcast.models.internal.linalg.Vectors;

/**
 * The best linear estimate of every link's departure from those of the monitors that have a
 * reading. The monitors are whitened in their order, so that the first terms of an estimate are the
 * estimate from the first monitors, and one pass scores every smaller budget.
 *
 * @param shared the covariances, as [link][monitor]
 * @param variances each link's own; 0 for one that is left to its profile
 */
@SuppressWarnings("ArrayRecordComponent")
record Kriging(int[] monitors, double[] shared, double[] variances) {
  /** Rows in which the same monitors, given by their ranks, have readings. */
  private final class SamePresence {
    private final int[] ranks;
    private final int[] rows;

    /** As [link][rank]. */
    private final double[] loadings;

    /** As [row][rank]. */
    private final double[] whitened;

    SamePresence(BitSet present, List<Integer> where, LinkRows all) {
      ranks = present.stream().toArray();
      rows = where.stream().mapToInt(Integer::intValue).toArray();
      int size = ranks.length;
      loadings = new double[variances.length * size];
      whitened = new double[rows.length * size];
      if (size > 0) {
        Arrays.setAll(loadings, at -> shared[at / size * monitors.length + ranks[at % size]]);
        Arrays.setAll(whitened, at -> all.departure(monitors[ranks[at % size]], rows[at / size]));
        double[] factor = factor(ranks);
        DenseAlgebra.whiten(factor, size, loadings);
        DenseAlgebra.whiten(factor, size, whitened);
      }
    }
  }

  private double[] factor(int[] ranks) {
    int size = ranks.length;
    double[] among = new double[size * size];
    Arrays.setAll(
        among, at -> shared[monitors[ranks[at / size]] * monitors.length + ranks[at % size]]);
    DenseAlgebra.factorise(among, size);
    return among;
  }

  private void forEachPattern(LinkRows rows, Consumer<SamePresence> action) {
    Map<BitSet, List<Integer>> patterns = new LinkedHashMap<>();
    for (int row = 0; row < rows.count(); row++) {
      BitSet present = new BitSet();
      for (int rank = 0; rank < monitors.length; rank++) {
        present.set(rank, rows.has(monitors[rank], row));
      }
      patterns.computeIfAbsent(present, key -> new ArrayList<>()).add(row);
    }
    patterns.forEach((present, where) -> action.accept(new SamePresence(present, where, rows)));
  }

  /** Every link's estimates, with the deviations that the covariance gives. */
  List<Estimate> estimate(LinkRows rows) {
    List<Estimate> all =
        IntStream.range(0, rows.links()).mapToObj(rows::historicalAverage).toList();
    forEachPattern(
        rows,
        pattern -> {
          int size = pattern.ranks.length;
          double[] loadings = pattern.loadings;
          for (int link = 0; link < variances.length; link++) {
            if (variances[link] > 0) {
              Estimate into = all.get(link);
              double known = Vectors.dot(loadings, link * size, loadings, link * size, size);
              float deviation = (float) Math.sqrt(Math.max(0, variances[link] - known));
              for (int i = 0; i < pattern.rows.length; i++) {
                into.mean()[pattern.rows[i]] +=
                    (float) Vectors.dot(loadings, link * size, pattern.whitened, i * size, size);
                into.deviation()[pattern.rows[i]] = deviation;
              }
            }
          }
        });
    return all;
  }

  /** The errors on the links that are not among the first 1, 2 and so on of the monitors. */
  List<BudgetErrors> errorsByBudget(LinkRows rows) {
    int most = monitors.length;
    int[] unmonitoredUpTo = new int[variances.length];
    Arrays.setAll(unmonitoredUpTo, link -> rows.profile().knows(link) ? most : 0);
    IntStream.range(0, most).forEach(rank -> unmonitoredUpTo[monitors[rank]] = rank);
    long[] counts = new long[most];
    double[] squared = new double[most];
    double[] historical = new double[most];
    double floor = rows.profile().floor();
    forEachPattern(
        rows,
        pattern -> {
          int size = pattern.ranks.length;
          for (int link = 0; link < variances.length; link++) {
            for (int i = 0; i < pattern.rows.length; i++) {
              int row = pattern.rows[i];
              int budgets = rows.has(link, row) ? unmonitoredUpTo[link] : 0;
              double departure = rows.departure(link, row);
              double mean = rows.usual()[link][row];
              int next = 0;
              for (int rank = 0; rank < budgets; rank++) {
                if (next < size && pattern.ranks[next] == rank) {
                  mean += pattern.loadings[link * size + next] * pattern.whitened[i * size + next];
                  next++;
                }
                double error = Math.max(floor, mean) - rows.values()[link][row];
                counts[rank]++;
                squared[rank] += error * error;
                historical[rank] += departure * departure;
              }
            }
          }
        });
    return IntStream.range(0, most)
        .mapToObj(rank -> new BudgetErrors(counts[rank], squared[rank], historical[rank]))
        .toList();
  }

  /** For each link, the monitor with the largest weight per standard deviation of its own. */
  int[] heaviest() {
    int size = monitors.length;
    double[] weights = shared.clone();
    DenseAlgebra.solve(factor(IntStream.range(0, size).toArray()), size, weights);
    Arrays.setAll(weights, at -> Math.abs(weights[at]) * Math.sqrt(variances[monitors[at % size]]));
    return IntStream.range(0, variances.length)
        .map(
            link ->
                IntStream.range(link * size, (link + 1) * size)
                    .reduce((a, b) -> weights[b] > weights[a] ? b : a)
                    .orElseThrow())
        .map(at -> monitors[at % size])
        .toArray();
  }
}
