package roadcast.models.internal.imputation;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.datasets.internal.support.Words;
import roadcast.models.internal.Parallel;
import roadcast.models.internal.correlation.CorrelationGraph;

/**
 * Estimates a missing reading as its usual value, plus a regression on the best correlated nodes'
 * departures from theirs, plus what the errors of that sum at the gap's two ends suggest.
 */
public final class GapFiller {
  private final UsualValues usual;
  private final int steps;
  private final float floor;

  /** [node][step of all periods]: the reading less its usual value; NaN where it is missing. */
  private final float[][] residuals;

  private final RoadGraph alike;

  /**
   * Learns from the target of some periods, which have the same nodes. The first is to be filled.
   *
   * @param profiles each node's mean by time of day, from any earlier readings; empty for none
   * @param floor the least estimate
   */
  public GapFiller(
      List<Readings> periods,
      Covariates calendar,
      IntFunction<float[]> profiles,
      float floor,
      int threads) {
    Readings first = periods.get(0);
    int nodes = first.nodes().size();
    this.usual = new UsualValues(periods, calendar, profiles);
    this.steps = first.steps();
    this.floor = floor;
    residuals =
        HeapGuard.allocate(
            (long) Float.BYTES * nodes * usual.steps(),
            "--values",
            "the residuals of " + Words.count(nodes, "node"),
            "Fill a shorter period at a time, with data.from and data.end",
            () -> Parallel.map(threads, nodes, usual::residuals).toArray(float[][]::new));
    FloatBuffer[][] series = {
      Arrays.stream(residuals).map(FloatBuffer::wrap).toArray(FloatBuffer[]::new)
    };
    alike =
        CorrelationGraph.ofValues(
            Readings.wrap(first.timeline(), first.nodes(), List.of("residual"), series),
            NeighbourRegression.CANDIDATES,
            threads);
  }

  /**
   * The estimates for the NaNs in a node's series of the first period, in their order. Any thread
   * may call it.
   */
  public float[] estimates(int node, float[] series) {
    int[] gaps = IntStream.range(0, steps).filter(step -> Float.isNaN(series[step])).toArray();
    float[] estimates = new float[gaps.length];
    if (gaps.length == 0) {
      return estimates;
    }
    float[] explained = new NeighbourRegression(residuals, node, alike).fitted();
    float[] errors = new float[explained.length];
    for (int step = 0; step < errors.length; step++) {
      errors[step] = residuals[node][step] - explained[step];
    }
    ErrorBridge bridge = new ErrorBridge(errors, steps);
    float[] known = usual.series(node);
    float[] expected = usual.of(node, known);
    DoubleSummaryStatistics seen = UsualValues.observed(known);
    // The readings of less than a day do not show how far the node can go.
    boolean ranged = seen.getCount() >= usual.slots();
    double least = Math.max(floor, ranged ? seen.getMin() : floor);
    double most = ranged ? seen.getMax() : Double.POSITIVE_INFINITY;
    for (int first = 0, end = 0; first < gaps.length; first = end) {
      do {
        end++;
      } while (end < gaps.length && gaps[end] == gaps[end - 1] + 1);
      for (int gap = first; gap < end; gap++) {
        int step = gaps[gap];
        double carried = bridge.at(step, gaps[first] - 1, gaps[end - 1] + 1);
        estimates[gap] =
            (float) Math.max(least, Math.min(most, expected[step] + explained[step] + carried));
      }
    }
    return estimates;
  }
}
