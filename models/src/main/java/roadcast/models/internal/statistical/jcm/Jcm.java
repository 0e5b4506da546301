package roadcast.models.internal.statistical.jcm;

import roadcast.models.internal.statistical.StatisticalSpec;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.Compute;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;

/** The settings that the joint causal models share. */
sealed interface Jcm extends StatisticalSpec permits JcmAr, JcmTar {
  /** The number of lags. */
  int order();

  Differencing differencing();

  /** How far to either side of a time of day the profile is averaged. */
  TimeSpan smoothing();

  @Override
  default Forecaster load(ModelState state, Compute compute) {
    return JcmForecaster.load(state);
  }

  @Override
  default boolean needsGraph() {
    return true;
  }

  @Override
  default String defaultPartition() {
    return "scsc";
  }
}
