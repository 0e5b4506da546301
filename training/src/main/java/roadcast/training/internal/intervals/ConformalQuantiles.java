package roadcast.training.internal.intervals;

import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.Windows;
import roadcast.models.ModelState;
import roadcast.models.internal.lookback.Distribution;

/**
 * Intervals from a model's own quantiles, calibrated in groups: conformalised quantile regression
 * (<a href="https://arxiv.org/abs/1905.03222">Romano et al., 2019</a>) on a {@link QuantileScale}.
 */
final class ConformalQuantiles implements IntervalMethod {
  private static final String REACH = "reach";
  private static final String FACTORS = "factors";

  private final NodeStatistics statistics;
  private final float reach;
  private final float[] factors;
  private final List<QuantileTable> tables;

  /**
   * Takes what a {@link QuantileLearner} found.
   *
   * @param reach as in {@link QuantileScale#score}
   * @param factors by node, 1 or more: its scores were divided by that
   * @param tables of those scores, as [step][group]
   */
  ConformalQuantiles(
      NodeStatistics statistics, float reach, float[] factors, List<QuantileTable> tables) {
    this.statistics = statistics;
    this.reach = reach;
    this.factors = factors;
    this.tables = tables;
  }

  static boolean isIn(ModelState state) {
    return state.floatNames().contains(FACTORS);
  }

  static ConformalQuantiles load(ModelState state, NodeStatistics statistics) {
    return new ConformalQuantiles(
        statistics,
        state.floats(REACH)[0],
        state.floats(FACTORS),
        IntStream.range(0, state.ints("horizon")[0] * QuantileScale.GROUPS)
            .mapToObj(table -> QuantileTable.load(state, name(table)))
            .toList());
  }

  @Override
  public void save(ModelState state) {
    state
        .putInts("horizon", tables.size() / QuantileScale.GROUPS)
        .putFloats(REACH, reach)
        .putFloats(FACTORS, factors);
    for (int table = 0; table < tables.size(); table++) {
      tables.get(table).save(state, name(table));
    }
  }

  private static String name(int table) {
    return table / QuantileScale.GROUPS + "." + table % QuantileScale.GROUPS;
  }

  @Override
  public boolean reaches(double level) {
    return tables.stream().allMatch(table -> table.reaches(level));
  }

  @Override
  public void bound(Windows recent, Distribution forecasts, double level, Intervals.Bounds into) {
    float[] below = new float[tables.size()];
    float[] above = new float[tables.size()];
    for (int table = 0; table < below.length; table++) {
      below[table] = tables.get(table).below(level);
      above[table] = tables.get(table).above(level);
    }
    QuantileScale scale = new QuantileScale(statistics, recent, forecasts);
    for (int node = 0; node < factors.length; node++) {
      for (int window = 0; window < recent.size(); window++) {
        scale.moveTo(node, window);
        for (int step = 0; step < into.lower().horizon(); step++) {
          int table = step * QuantileScale.GROUPS + scale.group();
          float[] cell = scale.at(step);
          float median = scale.median(step);
          float lower = median + QuantileScale.error(cell, 0, reach, factors[node] * below[table]);
          float upper = median + QuantileScale.error(cell, 0, reach, factors[node] * above[table]);
          into.lower().set(node, window, step, Math.max(lower, statistics.floor()));
          into.upper().set(node, window, step, upper);
        }
      }
    }
  }
}
