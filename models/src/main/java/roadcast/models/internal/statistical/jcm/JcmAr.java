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
 * The joint causal model {@code jcm-ar} of <a href="https://arxiv.org/abs/1711.06954">Hasanzadeh et
 * al. (2019)</a>: an autoregression per graph frequency.
 */
public record JcmAr(int order, Differencing differencing, TimeSpan smoothing, AutoSwitch weekly)
    implements Jcm {
  public static final JcmAr DEFAULTS =
      new JcmAr(6, Differencing.AUTO, NodeBaseline.SMOOTHING, AutoSwitch.FALSE);

  private static final String NAME = "jcm-ar";

  public JcmAr {
    Require.between("order", order, 1, Autoregression.MOST_LAGS);
  }

  @Override
  public Forecaster fit(FitContext context) {
    JcmFit fit = new JcmFit(NAME, this, context);
    return fit.run(Regimes.single(fit.targets()));
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super(NAME, DEFAULTS);
    }
  }
}
