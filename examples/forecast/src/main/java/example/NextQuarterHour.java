package example;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.training.Forecast;
import roadcast.training.TrainedModel;

/** Loads the run that its argument names, and forecasts from readings in memory. */
public final class NextQuarterHour {
  private NextQuarterHour() {}

  public static void main(String[] arguments) {
    try (TrainedModel model = TrainedModel.load(Path.of(arguments[0]))) {
      // A service would take these from its feed: [step][node], with NaN where one is missing.
      float[][] speeds = new float[model.history()][model.nodes().size()];
      for (float[] step : speeds) {
        Arrays.fill(step, 60);
      }
      Timeline timeline = Timeline.of(LocalDateTime.parse("2024-01-31T07:00"), model.interval());

      Forecast next = model.forecast(Readings.of(timeline, model.nodes(), speeds));
      for (String node : next.nodes()) {
        System.out.printf("%s: %.1f%n", node, next.at(node, Duration.ofMinutes(15)));
      }
    }
  }
}
