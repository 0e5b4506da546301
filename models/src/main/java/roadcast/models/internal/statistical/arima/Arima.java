package roadcast.models.internal.statistical.arima;

import java.util.List;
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
 * The {@code arima} model: one per node, on the series less its profile. See Box and Jenkins, "Time
 * Series Analysis: Forecasting and Control" (1970).
 *
 * @param order the numbers of autoregressive lags, differences and moving-average lags
 * @param history how many steps before an origin a forecast is conditioned on
 * @param smoothing how far to either side of a time of day the profile is averaged
 * @param weekly whether the profile goes by time of week
 */
public record Arima(List<Integer> order, int history, TimeSpan smoothing, AutoSwitch weekly)
    implements ProfileSpec {
  public static final Arima DEFAULTS =
      new Arima(List.of(1, 1, 5), 24, NodeBaseline.SMOOTHING, AutoSwitch.FALSE);

  private static final int MOST_TERMS = 48;
  private static final int MOST_DIFFERENCES = 2;
  private static final int LONGEST_HISTORY = 2016;

  public Arima {
    order = List.copyOf(order);
    Require.that(
        order.size() == 3
            && order.stream().allMatch(terms -> terms >= 0 && terms <= MOST_TERMS)
            && order.get(1) <= MOST_DIFFERENCES,
        "order",
        order + " is not an order",
        "Give [p, d, q], such as [1, 1, 5], with p and q from 0 to "
            + MOST_TERMS
            + " and d from 0 to "
            + MOST_DIFFERENCES);
    int lags = Math.max(order.get(0) + order.get(1), order.get(2));
    Require.between("history", history, Math.max(1, lags), LONGEST_HISTORY);
  }

  @Override
  public Forecaster fit(FitContext context) {
    ArimaEstimator estimator = new ArimaEstimator(order.get(0), order.get(1), order.get(2));
    return NodeForecaster.fit(context, this, history, estimator.firstTarget(), estimator);
  }

  @Override
  public Forecaster load(ModelState state, Compute compute) {
    return NodeForecaster.load(state);
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("arima", DEFAULTS);
    }
  }
}
