package roadcast.models.internal.statistical.jcm;

import roadcast.models.Compute;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.internal.statistical.linear.ProfileSpec;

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
