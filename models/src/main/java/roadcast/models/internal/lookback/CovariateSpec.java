package roadcast.models.internal.lookback;

import roadcast.models.ModelSpec;

/** A model that may read covariates. Any other gets a warning if they are given. */
public interface CovariateSpec extends ModelSpec {
  /** Whether it does under these settings. */
  default boolean readsCovariates() {
    return true;
  }
}
