package roadcast.models.internal.statistical.median;

import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.lookback.CovariateSpec;
import roadcast.models.internal.statistical.linear.ProfileSpec;

/**
 * The {@code median-ar} model: each node's deviation from its median profile, forecast directly at
 * each step by least absolute deviations.
 *
 * @param order the number of lags
 * @param smoothing how far to either side of a time of day the profile is averaged
 * @param weekly whether the profile goes by time of week
 * @param recentDays whether it reads them; by default, if the training part has two weeks
 */
public record MedianAr(int order, TimeSpan smoothing, AutoSwitch weekly, AutoSwitch recentDays)
    implements ProfileSpec, CovariateSpec {
  public static final MedianAr DEFAULTS =
      new MedianAr(6, new TimeSpan(30, TimeSpan.Unit.MINUTES), AutoSwitch.AUTO, AutoSwitch.AUTO);

  private static final int MOST_LAGS = 48;

  public MedianAr {
    Require.between("order", order, 1, MOST_LAGS);
  }

  @Override
  public Forecaster fit(FitContext context) {
    return new MedianFit(this, context).run();
  }

  @Override
  public Forecaster load(ModelState state, Compute compute) {
    return MedianForecaster.load(state);
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("median-ar", DEFAULTS);
    }
  }
}
