package roadcast.models.internal.statistical.jcm;

import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.NamedModel;
import roadcast.models.internal.statistical.ar.Autoregression;
import roadcast.models.internal.statistical.ar.Regimes;
import roadcast.models.internal.statistical.linear.NodeBaseline;

/**
 * The joint causal model {@code jcm-tar} of <a href="https://arxiv.org/abs/1711.06954">Hasanzadeh
 * et al. (2019)</a>: a threshold autoregression per graph frequency, whose regime follows the
 * part's summed travel time index.
 *
 * @param regimes 2 or 3
 * @param trim the least share of the training rows in a regime
 */
public record JcmTar(
    int order,
    int regimes,
    double trim,
    Differencing differencing,
    TimeSpan smoothing,
    AutoSwitch weekly)
    implements Jcm {
  public static final JcmTar DEFAULTS =
      new JcmTar(6, 3, 0.15, Differencing.AUTO, NodeBaseline.SMOOTHING, AutoSwitch.FALSE);

  private static final String NAME = "jcm-tar";

  public JcmTar {
    Require.between("order", order, 1, Autoregression.MOST_LAGS);
    Require.between("regimes", regimes, 2, 3);
    Require.that(
        trim >= 0 && trim * regimes < 1,
        "trim",
        regimes + " regimes cannot each have a share of " + trim,
        "Give 0 or more, and below 1/" + regimes);
  }

  @Override
  public Forecaster fit(FitContext context) {
    JcmFit fit = new JcmFit(NAME, this, context);
    return fit.run(Regimes.of(fit.summedIndex(), fit.targets(), regimes, trim));
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super(NAME, DEFAULTS);
    }
  }
}
