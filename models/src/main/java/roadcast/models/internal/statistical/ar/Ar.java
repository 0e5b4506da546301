package roadcast.models.internal.statistical.ar;

import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.statistical.linear.NodeBaseline;
import roadcast.models.internal.statistical.linear.NodeForecaster;
import roadcast.models.internal.statistical.linear.ProfileSpec;

/**
 * The {@code ar} model: an autoregression per node, on the series less its profile. See Box and
 * Jenkins, "Time Series Analysis: Forecasting and Control" (1970).
 *
 * @param order the number of lags
 * @param smoothing how far to either side of a time of day the profile is averaged
 * @param weekly whether the profile goes by time of week
 */
public record Ar(int order, TimeSpan smoothing, AutoSwitch weekly) implements ProfileSpec {
  public static final Ar DEFAULTS = new Ar(6, NodeBaseline.SMOOTHING, AutoSwitch.FALSE);

  public Ar {
    Require.between("order", order, 1, Autoregression.MOST_LAGS);
  }

  @Override
  public Forecaster fit(FitContext context) {
    return NodeForecaster.fit(
        context,
        this,
        order,
        order,
        (deviations, targets) -> Autoregression.fit(deviations, targets, order));
  }

  @Override
  public Forecaster load(ModelState state, Compute compute) {
    return NodeForecaster.load(state);
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("ar", DEFAULTS);
    }
  }
}
