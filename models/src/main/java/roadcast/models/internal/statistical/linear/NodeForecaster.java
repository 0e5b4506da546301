package roadcast.models.internal.statistical.linear;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.Set;
import roadcast.datasets.Windows;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.models.internal.Parallel;
import roadcast.models.internal.linalg.Vectors;

/**
 * Forecasts each node from its own deviations. Whatever model was fitted, each step's forecast is
 * stored as a constant and one weight per lag, so that no recursion runs at forecast time.
 */
public final class NodeForecaster implements Forecaster {
  /** Fits a model to one node. */
  @FunctionalInterface
  public interface Estimator {
    /** Fits to the deviations at the given steps, in ascending order. */
    SeriesModel fit(float[] deviations, int[] targets);
  }

  private record Fitted(FloatBuffer weights, int parameters, Set<FitRemark> remarks) {}

  private final NodeBaseline baseline;
  private final int history;
  private final int coefficients;

  /** [node][step][constant, then lags from 1]. */
  private final float[] weights;

  private NodeForecaster(NodeBaseline baseline, int history, int coefficients, float[] weights) {
    this.baseline = baseline;
    this.history = history;
    this.coefficients = coefficients;
    this.weights = weights;
  }

  /**
   * Fits every node of a part.
   *
   * @param first the first step that may be a target
   */
  public static NodeForecaster fit(
      FitContext context, ProfileSpec spec, int history, int first, Estimator estimator) {
    TrainingSeries series = new TrainingSeries(context, spec);
    List<String> nodes = series.readings().nodes();
    int horizon = context.horizon();
    List<Fitted> fits =
        Parallel.map(
            context.compute().threads(),
            nodes.size(),
            node -> {
              SeriesModel model =
                  estimator.fit(series.deviations(node), series.observed(node, first));
              return new Fitted(
                  weightsOf(model, history, horizon), model.parameters(), model.remarks());
            });
    FitRemark.report(
        fits.stream().limit(context.ownedNodes()).map(Fitted::remarks).toList(),
        which -> "At " + FitRemark.name(nodes, which),
        context::note);
    FloatBuffer weights =
        FloatBuffer.allocate(Math.toIntExact((long) nodes.size() * horizon * (history + 1)));
    fits.forEach(fit -> weights.put(fit.weights()));
    int coefficients = fits.stream().mapToInt(Fitted::parameters).sum();
    return new NodeForecaster(series.baseline(), history, coefficients, weights.array());
  }

  /** An affine map is known from its values at zero and at each unit vector. */
  private static FloatBuffer weightsOf(SeriesModel model, int history, int horizon) {
    float[] weights = new float[horizon * (history + 1)];
    double[] constants = model.forecast(new double[history], horizon);
    for (int lag = 1; lag <= history; lag++) {
      double[] unit = new double[history];
      unit[history - lag] = 1;
      double[] response = model.forecast(unit, horizon);
      for (int step = 0; step < horizon; step++) {
        weights[step * (history + 1)] = (float) constants[step];
        double weight = response[step] - constants[step];
        // Products with smaller weights would be subnormal, and slow.
        weights[step * (history + 1) + lag] = Math.abs(weight) < 1e-12 ? 0 : (float) weight;
      }
    }
    return FloatBuffer.wrap(weights);
  }

  public static NodeForecaster load(ModelState state) {
    return new NodeForecaster(
        NodeBaseline.load(state),
        state.ints("history")[0],
        state.ints("coefficients")[0],
        state.floats("weights"));
  }

  @Override
  public void save(ModelState state) {
    baseline.save(state);
    state.putInts("history", history).putInts("coefficients", coefficients);
    state.putFloats("weights", weights);
  }

  @Override
  public int history() {
    return history;
  }

  @Override
  public long parameters() {
    return baseline.parameters() + coefficients;
  }

  @Override
  public void forecast(Windows windows, Predictions into) {
    DeviationBatch batch = new DeviationBatch(baseline, windows, into);
    float[][] lags = batch.rows(history);
    float[] row = new float[windows.size()];
    for (int node = 0; node < windows.nodes(); node++) {
      for (int lag = 1; lag <= history; lag++) {
        batch.read(node, lag, lags[lag - 1]);
      }
      for (int step = 0; step < into.horizon(); step++) {
        int at = (node * into.horizon() + step) * (history + 1);
        Vectors.combine(weights[at], weights, at + 1, lags, row);
        batch.write(node, step, row);
      }
    }
  }
}
