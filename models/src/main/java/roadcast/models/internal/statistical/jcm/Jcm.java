package roadcast.models.internal.statistical.jcm;

import roadcast.models.internal.statistical.linear.ProfileSpec;
import roadcast.models.internal.statistical.StatisticalSpec;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.Compute;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;

/** The settings that the joint causal models share. */
sealed interface Jcm extends ProfileSpec permits JcmAr, JcmTar {
  /** The number of lags. */
  int order();

  Differencing differencing();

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
