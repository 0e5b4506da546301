package roadcast.training.internal.scoring;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.prepare.Split;
import roadcast.models.Predictions;
import roadcast.training.PointForecast;
import roadcast.training.Scores;
import roadcast.training.internal.intervals.ForecastSink;

/** Scores any model in the same way: errors are summed over all origins, and divided once. */
public final class Scorer {
  /** Readings in the windows of one batch, roughly. */
  private static final int BATCH_VALUES = 2_000_000;

  private static final int MOST_ORIGINS = 256;

  /** Sees each batch of origins. */
  @FunctionalInterface
  public interface Observer {
    Observer NONE = targets -> {};

    /** There is a batch for each of the model's targets. */
    void see(List<ForecastBatch> targets);

    /** Hands each target's batches to its own sink. */
    static Observer of(List<? extends ForecastSink> sinks) {
      return targets -> {
        for (int target = 0; target < sinks.size(); target++) {
          ForecastBatch own = targets.get(target);
          sinks.get(target).add(own.readings(), own.recent(), own.forecasts());
        }
      };
    }

    default Observer and(Observer other) {
      return targets -> {
        see(targets);
        other.see(targets);
      };
    }
  }

  /** Sees one forecast beside its target's reading. */
  @FunctionalInterface
  public interface TargetVisitor {
    void see(int node, int window, int step, double forecast, double actual);
  }

  private Scorer() {}

  /** The scores of each of the model's targets. */
  public static List<Scores> score(
      StitchedModel model,
      Readings readings,
      Split.Origins range,
      PointForecast point,
      Observer observer) {
    int batch = batch(model, readings.nodes().size());
    List<ErrorSums> sums =
        Stream.generate(() -> new ErrorSums(model.horizon())).limit(model.targets()).toList();
    for (int first = range.first(); first < range.end(); first += batch) {
      int[] origins = IntStream.range(first, Math.min(range.end(), first + batch)).toArray();
      List<ForecastBatch> targets = model.forecast(readings, origins);
      observer.see(targets);
      for (int target = 0; target < targets.size(); target++) {
        ForecastBatch own = targets.get(target);
        add(own.readings(), origins, own.point(point), sums.get(target));
      }
    }
    return sums.stream().map(ErrorSums::scores).toList();
  }

  /** Counts the forecasts from some origins, which ascend. */
  public static void add(Readings readings, int[] origins, Predictions forecasts, ErrorSums sums) {
    forEachTarget(
        readings,
        origins,
        forecasts,
        (node, window, step, forecast, actual) -> sums.add(step, forecast, actual));
  }

  /** Visits the forecasts whose targets have a reading, node by node. The origins ascend. */
  public static void forEachTarget(
      Readings readings, int[] origins, Predictions forecasts, TargetVisitor visitor) {
    int first = origins[0];
    float[] actual = new float[origins[origins.length - 1] - first + forecasts.horizon()];
    for (int node = 0; node < forecasts.nodes(); node++) {
      readings.copy(0, node, first, actual.length, actual, 0);
      for (int window = 0; window < origins.length; window++) {
        int start = origins[window] - first;
        for (int step = 0; step < forecasts.horizon(); step++) {
          if (!Float.isNaN(actual[start + step])) {
            visitor.see(
                node, window, step, forecasts.get(node, window, step), actual[start + step]);
          }
        }
      }
    }
  }

  /** How many origins to forecast at once. */
  public static int batch(StitchedModel model, int nodes) {
    return batch(nodes * model.targets(), Math.max(model.horizon(), model.history()));
  }

  /** The same, for a number of series and the steps that an origin takes of each. */
  public static int batch(int series, int steps) {
    return Math.max(1, Math.min(MOST_ORIGINS, BATCH_VALUES / series / steps));
  }
}
