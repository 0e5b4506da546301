package roadcast.models.internal.lookback;

import java.util.List;

/** What a {@link JointSpec} fits. */
public interface JointForecaster extends LookbackForecaster {
  /** Forecasts each target that it was fitted to, in the order of the features. */
  List<Distribution> forecastTargets(Lookback past);

  @Override
  default Distribution forecast(Lookback past) {
    return forecastTargets(past).get(0);
  }
}
