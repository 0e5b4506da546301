package roadcast.benchmarks.internal;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.training.TrainedModel;

/**
 * Forecasts 10,000 times from the run that its argument names, each time from new readings in
 * memory, and prints the times and the memory after each thousand.
 */
final class ForecastLatency {
  private static final int ROUND = 1000;

  private ForecastLatency() {}

  public static void main(String[] args) {
    SplittableRandom random = new SplittableRandom(0);
    System.out.println("forecasts,median_ms,p99_ms," + Footprint.HEADER);
    try (TrainedModel model = TrainedModel.load(Path.of(args[0]))) {
      Timeline timeline = Timeline.of(LocalDateTime.parse("2024-01-31T07:00"), model.interval());
      float[][] values = new float[model.history()][model.nodes().size()];
      for (int done = ROUND; done <= 10 * ROUND; done += ROUND) {
        double[] millis = new double[ROUND];
        for (int i = 0; i < ROUND; i++) {
          for (float[] step : values) {
            for (int node = 0; node < step.length; node++) {
              step[node] = random.nextFloat(20, 70);
            }
          }
          long start = System.nanoTime();
          model.forecast(Readings.of(timeline, model.nodes(), values));
          millis[i] = (System.nanoTime() - start) / 1e6;
        }
        Arrays.sort(millis);
        System.out.printf(
            Locale.ROOT,
            "%d,%.2f,%.2f,%s%n",
            done,
            millis[ROUND / 2],
            millis[ROUND * 99 / 100],
            Footprint.row());
      }
    }
  }
}
