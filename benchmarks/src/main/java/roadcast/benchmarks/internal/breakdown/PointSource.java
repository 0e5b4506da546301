package roadcast.benchmarks.internal.breakdown;

import java.util.stream.IntStream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.Split;
import roadcast.models.Forecaster;
import roadcast.models.Predictions;
import roadcast.training.Scores;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.scoring.ErrorSums;
import roadcast.training.internal.scoring.Scorer;

/** Forecasts of the ranked target, from a model, a rule or another tool's file. */
@FunctionalInterface
public interface PointSource {
  Predictions predict(int[] origins);

  /** What a forecaster of the whole network gives, with gaps filled as they are for a run. */
  static PointSource of(Forecaster forecaster, PreparedData data, DailyProfile profile) {
    Readings readings = data.dataset().readings();
    int carry = data.settings().data().carryForward().steps(readings.timeline());
    return origins -> {
      Predictions all =
          new Predictions(readings.nodes().size(), origins.length, data.settings().horizon());
      forecaster.forecast(
          Windows.cut(readings, origins, forecaster.history(), profile, carry), all);
      return all;
    };
  }

  /** One forecast. */
  @FunctionalInterface
  interface Value {
    float at(int node, int window, int step);
  }

  static Predictions filled(PreparedData data, int[] origins, Value value) {
    Predictions all =
        new Predictions(
            data.dataset().readings().nodes().size(), origins.length, data.settings().horizon());
    for (int node = 0; node < all.nodes(); node++) {
      for (int window = 0; window < all.windows(); window++) {
        for (int step = 0; step < all.horizon(); step++) {
          all.set(node, window, step, value.at(node, window, step));
        }
      }
    }
    return all;
  }

  /** Its errors from a range of origins. */
  default Scores scores(PreparedData data, Split.Origins range) {
    ErrorSums sums = new ErrorSums(data.settings().horizon());
    int batch = batch(data);
    for (int first = range.first(); first < range.end(); first += batch) {
      int[] origins = IntStream.range(first, Math.min(range.end(), first + batch)).toArray();
      Scorer.add(data.dataset().readings(), origins, predict(origins), sums);
    }
    return sums.scores();
  }

  /** How many origins to ask for at once. */
  static int batch(PreparedData data) {
    return Scorer.batch(data.dataset().readings().nodes().size(), data.settings().horizon());
  }
}
