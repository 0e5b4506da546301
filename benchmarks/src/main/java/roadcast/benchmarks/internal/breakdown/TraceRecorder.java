package roadcast.benchmarks.internal.breakdown;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import roadcast.models.Predictions;

/** Keeps the forecasts that a {@link ForecastSample} asks for, as batches go by. */
final class TraceRecorder {
  private final ForecastSample sample;
  private final double[][] detailed;
  private final double[][] overview;

  TraceRecorder(ForecastSample sample) {
    this.sample = sample;
    detailed = new double[sample.nodes().size()][0];
    overview = new double[sample.overview().size()][sample.origins().size()];
  }

  /** Takes the forecasts from some origins, which their lower and upper bounds may follow. */
  void add(int[] origins, List<Predictions> layers) {
    int length = sample.origins().size();
    if (detailed[0].length == 0) {
      Arrays.setAll(detailed, node -> new double[layers.size() * sample.steps().size() * length]);
    }
    int middle = sample.steps().get(sample.overviewStep());
    for (int window = 0; window < origins.length; window++) {
      int at = Collections.binarySearch(sample.origins(), origins[window]);
      if (at < 0) {
        continue;
      }
      for (int node = 0; node < overview.length; node++) {
        overview[node][at] = layers.get(0).get(sample.overview().get(node), window, middle);
      }
      for (Predictions layer : layers) {
        for (int step : sample.steps()) {
          for (int node = 0; node < detailed.length; node++) {
            detailed[node][at] = layer.get(sample.nodes().get(node), window, step);
          }
          at += length;
        }
      }
    }
  }

  Traces traces() {
    Map<Integer, PackedSeries> packed = new TreeMap<>();
    for (int node = 0; node < overview.length; node++) {
      packed.put(sample.overview().get(node), PackedSeries.of(overview[node]));
    }
    return new Traces(Arrays.stream(detailed).map(PackedSeries::of).toList(), packed);
  }
}
