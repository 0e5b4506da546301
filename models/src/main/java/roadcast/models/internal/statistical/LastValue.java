package roadcast.models.internal.statistical;

import roadcast.datasets.Windows;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.ModelType;
import roadcast.models.Predictions;

/** Repeats the last reading at every step. */
public record LastValue() implements ModelSpec {
  @Override
  public Forecaster fit(FitContext context) {
    return new Fitted();
  }

  @Override
  public Forecaster load(ModelState state, Compute compute) {
    return new Fitted();
  }

  private static final class Fitted implements Forecaster {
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

  /** Registers {@code last-value}. */
  public static final class Type implements ModelType {
    public Type() {}

    @Override
    public String name() {
      return "last-value";
    }

    @Override
    public ModelSpec defaults() {
      return new LastValue();
    }
  }
}
