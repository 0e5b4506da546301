package roadcast.training.internal.intervals;

import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.Windows;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Distribution;

/**
 * Intervals around a point forecast: at each step, the expected size of an error given the
 * predictors, and the errors' quantiles in units of it.
 */
final class ErrorModel implements IntervalMethod {
  private final NodeStatistics statistics;

  /** [step]: one for each predictor, and then a constant. */
  private final List<float[]> weights;

  private final List<QuantileTable> tables;

  ErrorModel(NodeStatistics statistics, List<float[]> weights, List<QuantileTable> tables) {
    this.statistics = statistics;
    this.weights = weights;
    this.tables = tables;
  }

  static ErrorModel load(ModelState state, NodeStatistics statistics) {
    List<String> steps =
        IntStream.range(0, state.ints("horizon")[0]).mapToObj(String::valueOf).toList();
    return new ErrorModel(
        statistics,
        steps.stream().map(step -> state.floats(step + ".weights")).toList(),
        steps.stream().map(step -> QuantileTable.load(state, step)).toList());
  }

  @Override
  public void save(ModelState state) {
    state.putInts("horizon", tables.size());
    for (int step = 0; step < tables.size(); step++) {
      state.putFloats(step + ".weights", weights.get(step));
      tables.get(step).save(state, String.valueOf(step));
    }
  }

  static float size(float[] weights, float[] predictors, int offset) {
    float size = weights[ErrorPredictors.COUNT];
    for (int i = 0; i < ErrorPredictors.COUNT; i++) {
      size += weights[i] * predictors[offset + i];
    }
    return size;
  }

  @Override
  public boolean reaches(double level) {
    return tables.stream().allMatch(table -> table.reaches(level));
  }

  @Override
  public void bound(Windows recent, Distribution batch, double level, Intervals.Bounds into) {
    Predictions forecasts = batch.point();
    int horizon = tables.size();
    float[] below = new float[horizon];
    float[] above = new float[horizon];
    for (int step = 0; step < horizon; step++) {
      below[step] = tables.get(step).below(level);
      above[step] = tables.get(step).above(level);
    }
    ErrorPredictors predictors = new ErrorPredictors(statistics, recent, forecasts);
    for (int node = 0; node < forecasts.nodes(); node++) {
      for (int window = 0; window < forecasts.windows(); window++) {
        predictors.moveTo(node, window);
        for (int step = 0; step < horizon; step++) {
          float size = size(weights.get(step), predictors.at(step), 0);
          float forecast = forecasts.get(node, window, step);
          into.lower()
              .set(node, window, step, Math.max(forecast + below[step] * size, statistics.floor()));
          into.upper().set(node, window, step, forecast + above[step] * size);
        }
      }
    }
  }
}
