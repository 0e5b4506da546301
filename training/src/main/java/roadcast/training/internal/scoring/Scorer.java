package roadcast.training.internal.scoring;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Split;
import roadcast.models.Predictions;
import roadcast.training.Scores;

/** Scores any model in the same way: errors are summed over all origins, and divided once. */
public final class Scorer {
  /** Readings in the windows of one batch, roughly. */
  private static final int BATCH_VALUES = 2_000_000;

  private static final int MOST_ORIGINS = 256;

  /** Sees each batch of forecasts. */
  @FunctionalInterface
  public interface Observer {
    Observer NONE = (origins, forecasts) -> {};

    void see(int[] origins, Predictions forecasts);
  }

  private Scorer() {}

  public static Scores score(
      StitchedModel model, Readings readings, Split.Origins range, Observer observer) {
    int horizon = model.horizon();
    int nodes = readings.nodes().size();
    int batch =
        Math.max(
            1, Math.min(MOST_ORIGINS, BATCH_VALUES / nodes / Math.max(horizon, model.history())));
    Sums[] sums = Stream.generate(Sums::new).limit(horizon).toArray(Sums[]::new);
    float[] actual = new float[batch + horizon];
    for (int first = range.first(); first < range.end(); first += batch) {
      int[] origins = IntStream.range(first, Math.min(range.end(), first + batch)).toArray();
      Predictions forecasts = model.predict(readings, origins);
      observer.see(origins, forecasts);
      for (int node = 0; node < nodes; node++) {
        readings.copy(0, node, first, origins.length + horizon - 1, actual, 0);
        for (int window = 0; window < origins.length; window++) {
          for (int step = 0; step < horizon; step++) {
            sums[step].add(forecasts.get(node, window, step), actual[window + step]);
          }
        }
      }
    }
    Sums all = new Sums();
    List<Scores.AtStep> steps = new ArrayList<>();
    for (Sums step : sums) {
      all.add(step);
      Scores.Overall errors = step.errors();
      steps.add(
          new Scores.AtStep(
              steps.size() + 1,
              errors.mae(),
              errors.rmse(),
              errors.mape(),
              errors.count(),
              errors.zeroTargets()));
    }
    return new Scores(steps, all.errors());
  }

  private static final class Sums {
    private double absolute;
    private double squared;
    private double relative;
    private long count;
    private long zeros;

    void add(double forecast, double actual) {
      if (Double.isNaN(actual)) {
        return;
      }
      double error = Math.abs(forecast - actual);
      absolute += error;
      squared += error * error;
      count++;
      if (actual == 0) {
        zeros++;
      } else {
        relative += error / Math.abs(actual);
      }
    }

    void add(Sums other) {
      absolute += other.absolute;
      squared += other.squared;
      relative += other.relative;
      count += other.count;
      zeros += other.zeros;
    }

    Scores.Overall errors() {
      return new Scores.Overall(
          absolute / count,
          Math.sqrt(squared / count),
          100 * relative / (count - zeros),
          count,
          zeros);
    }
  }
}
