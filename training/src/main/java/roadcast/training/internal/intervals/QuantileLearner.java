package roadcast.training.internal.intervals;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import roadcast.datasets.Windows;
import roadcast.models.internal.lookback.Distribution;

/**
 * Makes {@link ConformalQuantiles}. It chooses the least reach, widens the nodes whose intervals
 * would hold too little, and then takes the scores' quantiles at each step, within each group.
 */
final class QuantileLearner implements IntervalMethod.Learner {
  /** The level at which reaches and nodes are judged. */
  private static final double LEVEL = CoverageSums.LEVEL;

  /** The reaches to try, the most cautious first. */
  private static final float[] REACHES = {1.5f, 0.75f};

  /** A reach guards against drift that validation may not show, so it may cost this much there. */
  private static final double TOLERATED = 1.02;

  /** About the most errors on which reaches are compared. */
  private static final int COMPARED = 200_000;

  /** A group with fewer errors at a step takes the quantiles of all. */
  private static final int SMALLEST_GROUP = 200;

  /** A node seen at this many origins gets half of its correction. */
  private static final double HALF_TRUST = 50;

  /** A row is a cell and then the error. */
  private static final int ROW = QuantileScale.CELL + 1;

  private final NodeStatistics statistics;
  private final int[] origins;

  /** [step][group]. */
  private final List<Errors> groups;

  QuantileLearner(NodeStatistics statistics, int horizon) {
    this.statistics = statistics;
    origins = new int[statistics.nodes()];
    groups = Stream.generate(Errors::new).limit((long) horizon * QuantileScale.GROUPS).toList();
  }

  @Override
  public IntervalMethod.Intake begin(Windows recent, Distribution forecasts) {
    QuantileScale scale = new QuantileScale(statistics, recent, forecasts);
    return (node, window, errors, firstHalf) -> {
      scale.moveTo(node, window);
      boolean seen = false;
      for (int step = 0; step < errors.length; step++) {
        if (!Float.isNaN(errors[step])) {
          groups
              .get(step * QuantileScale.GROUPS + scale.group())
              .add(node, scale.at(step), errors[step]);
          seen = true;
        }
      }
      origins[node] += seen ? 1 : 0;
    };
  }

  @Override
  public ConformalQuantiles finish() {
    float[] ones = new float[origins.length];
    Arrays.fill(ones, 1);
    int stride = 1 + groups.stream().mapToInt(group -> group.count).sum() / COMPARED;
    double plain = loss(0, tables(0, ones, stride), stride);
    float reach = 0;
    float[] factors = ones;
    // The loss is not finite where there are too few errors for the level.
    if (Double.isFinite(plain)) {
      for (int i = 0; i < REACHES.length && reach == 0; i++) {
        double loss = loss(REACHES[i], tables(REACHES[i], ones, stride), stride);
        reach = loss <= TOLERATED * plain ? REACHES[i] : 0;
      }
      factors = factors(reach, tables(reach, ones, stride));
    }
    return new ConformalQuantiles(statistics, reach, factors, tables(reach, factors, 1));
  }

  /** The tables of every {@code stride}th score, as [step][group]. */
  private List<QuantileTable> tables(float reach, float[] factors, int stride) {
    List<QuantileTable> tables = new ArrayList<>();
    for (int first = 0; first < groups.size(); first += QuantileScale.GROUPS) {
      List<float[]> scores =
          groups.subList(first, first + QuantileScale.GROUPS).stream()
              .map(group -> group.scores(reach, factors, stride))
              .toList();
      FloatBuffer all = FloatBuffer.allocate(scores.stream().mapToInt(own -> own.length).sum());
      scores.forEach(all::put);
      QuantileTable pooled = QuantileTable.of(all.array());
      scores.forEach(
          own ->
              tables.add(
                  own.length < SMALLEST_GROUP
                      ? pooled
                      : QuantileTable.of(own).completedBy(pooled)));
    }
    return tables;
  }

  /** The sum of Winkler's interval score: the width, plus a charge for the distance of a miss. */
  private double loss(float reach, List<QuantileTable> tables, int stride) {
    double charge = 200 / (100 - LEVEL);
    double loss = 0;
    for (int i = 0; i < groups.size(); i++) {
      Errors group = groups.get(i);
      float below = tables.get(i).below(LEVEL);
      float above = tables.get(i).above(LEVEL);
      for (int row = 0; row < group.count; row += stride) {
        float lower = QuantileScale.error(group.rows, row * ROW, reach, below);
        float upper = QuantileScale.error(group.rows, row * ROW, reach, above);
        float miss = Math.max(lower - group.error(row), group.error(row) - upper);
        loss += upper - lower + charge * Math.max(0, miss);
      }
    }
    return loss;
  }

  /**
   * What each node's scores must be divided by for its intervals to hold their level, shrunk
   * towards 1. None is narrowed, since a node that was calm in validation need not stay so.
   */
  private float[] factors(float reach, List<QuantileTable> tables) {
    int[] left = new int[origins.length];
    groups.forEach(
        group -> Arrays.stream(group.nodes, 0, group.count).forEach(node -> left[node]++));
    float[][] needed = Arrays.stream(left).mapToObj(float[]::new).toArray(float[][]::new);
    for (int i = 0; i < groups.size(); i++) {
      Errors group = groups.get(i);
      float below = tables.get(i).below(LEVEL);
      float above = tables.get(i).above(LEVEL);
      for (int row = 0; row < group.count; row++) {
        float score = group.score(row, reach);
        float bound = score < 0 ? below : above;
        int node = group.nodes[row];
        // No factor moves a bound that lies on the forecast.
        needed[node][--left[node]] = bound == 0 ? 0 : score / bound;
      }
    }
    float[] factors = new float[origins.length];
    for (int node = 0; node < factors.length; node++) {
      float[] own = needed[node];
      Arrays.sort(own);
      double factor = own.length == 0 ? 1 : Math.max(1, own[(int) (own.length * LEVEL / 100)]);
      factors[node] = (float) StrictMath.pow(factor, origins[node] / (origins[node] + HALF_TRUST));
    }
    return factors;
  }

  /** The errors of one group at one step. */
  private static final class Errors {
    private float[] rows = new float[0];
    private int[] nodes = new int[0];
    private int count;

    void add(int node, float[] cell, float error) {
      if (count == nodes.length) {
        nodes = Arrays.copyOf(nodes, 16 + count + count / 2);
        rows = Arrays.copyOf(rows, nodes.length * ROW);
      }
      System.arraycopy(cell, 0, rows, count * ROW, QuantileScale.CELL);
      rows[count * ROW + QuantileScale.CELL] = error;
      nodes[count++] = node;
    }

    float error(int row) {
      return rows[row * ROW + QuantileScale.CELL];
    }

    float score(int row, float reach) {
      return QuantileScale.score(rows, row * ROW, reach, error(row));
    }

    float[] scores(float reach, float[] factors, int stride) {
      float[] scores = new float[(count + stride - 1) / stride];
      for (int i = 0; i < scores.length; i++) {
        scores[i] = score(i * stride, reach) / factors[nodes[i * stride]];
      }
      // Sorted once here, they are only merged for the pooled table.
      Arrays.sort(scores);
      return scores;
    }
  }
}
