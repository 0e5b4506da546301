package example;

import roadcast.datasets.BadInputException;
import roadcast.datasets.Windows;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.ModelType;
import roadcast.models.Predictions;

/** A model that forecasts the mean of each node's last readings. */
public final class MovingAverage implements ModelType {
  @Override
  public String name() {
    return "moving-average";
  }

  @Override
  public ModelSpec defaults() {
    return new Spec(3);
  }

  /** The components are the keys of the {@code model} section. */
  public record Spec(int steps) implements ModelSpec {
    public Spec {
      if (steps < 1) {
        throw new BadInputException("steps", "it is below 1", "Give 1 or more");
      }
    }

    /** A model that learns would do so here, from {@code context.training()}. */
    @Override
    public Forecaster fit(FitContext context) {
      return new Fitted(steps);
    }

    @Override
    public Forecaster load(ModelState state, Compute compute) {
      return new Fitted(steps);
    }
  }

  private record Fitted(int history) implements Forecaster {
    @Override
    public long parameters() {
      return 0;
    }

    /** Arrays that are put here come back in {@code load}. */
    @Override
    public void save(ModelState state) {}

    @Override
    public void forecast(Windows windows, Predictions into) {
      for (int node = 0; node < into.nodes(); node++) {
        for (int window = 0; window < into.windows(); window++) {
          float sum = 0;
          for (int lag = 1; lag <= history; lag++) {
            sum += windows.value(0, node, window, lag);
          }
          for (int step = 0; step < into.horizon(); step++) {
            into.set(node, window, step, sum / history);
          }
        }
      }
    }
  }
}
