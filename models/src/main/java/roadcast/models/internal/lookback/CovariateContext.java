package roadcast.models.internal.lookback;

import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.FitContext;

/** A fit that is shown covariates too. */
public interface CovariateContext extends FitContext {
  /** Those of the part's nodes. The past ones end where the readings do. */
  Covariates covariates();

  /** Those of any fit; none, unless it is of this kind. */
  static Covariates of(FitContext context) {
    return context instanceof CovariateContext shown ? shown.covariates() : Covariates.NONE;
  }
}
