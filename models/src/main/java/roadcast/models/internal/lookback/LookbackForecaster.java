package roadcast.models.internal.lookback;

import roadcast.datasets.Windows;
import roadcast.models.Forecaster;
import roadcast.models.Predictions;

/** A forecaster that may read further back than its window, read covariates, and give quantiles. */
public interface LookbackForecaster extends Forecaster {
  /** How many steps before an origin it reads if they are there. It needs only {@link #history}. */
  int lookback();

  /** Forecasts the target, in its own units, at every node and from every origin. */
  Distribution forecast(Lookback past);

  /** From each window alone, and so without the recent days and the covariates. */
  @Override
  default void forecast(Windows windows, Predictions into) {
    for (int window = 0; window < windows.size(); window++) {
      Predictions one = forecast(Lookback.of(windows, window)).point();
      for (int node = 0; node < into.nodes(); node++) {
        for (int step = 0; step < into.horizon(); step++) {
          into.set(node, window, step, one.get(node, 0, step));
        }
      }
    }
  }

  /** Any forecaster's forecasts. One of another kind is shown only copies of its windows. */
  static Distribution forecast(Forecaster forecaster, Lookback past, int horizon) {
    if (forecaster instanceof LookbackForecaster longer) {
      return longer.forecast(past);
    }
    Predictions point = new Predictions(past.readings().nodes().size(), past.size(), horizon);
    forecaster.forecast(past.windows(forecaster.history()), point);
    return Distribution.of(point);
  }

  /** How far back any forecaster reads. */
  static int lookback(Forecaster forecaster) {
    return forecaster instanceof LookbackForecaster longer
        ? longer.lookback()
        : forecaster.history();
  }
}
