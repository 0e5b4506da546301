package roadcast.models.internal.statistical;

import roadcast.datasets.Windows;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.models.internal.NamedModel;

/** Repeats the last reading at every step. */
public record LastValue() implements StatisticalSpec {
  @Override
  public Forecaster fit(FitContext context) {
    return new Fitted();
  }

  @Override
  public Forecaster load(ModelState state, Compute compute) {
    return new Fitted();
  }

  /** It has nothing to fit. */
  public static final class Fitted implements Forecaster {
    @Override
    public int history() {
      return 1;
    }

    @Override
    public long parameters() {
      return 0;
    }

    @Override
    public void forecast(Windows windows, Predictions into) {
      for (int node = 0; node < into.nodes(); node++) {
        for (int window = 0; window < into.windows(); window++) {
          float last = windows.value(0, node, window, 1);
          for (int step = 0; step < into.horizon(); step++) {
            into.set(node, window, step, last);
          }
        }
      }
    }

    @Override
    public void save(ModelState state) {}
  }

  /** Registers the model. */
  public static final class Type extends NamedModel {
    public Type() {
      super("last-value", new LastValue());
    }
  }
}
