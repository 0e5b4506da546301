package roadcast.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.read.DatasetLoader;
import roadcast.models.Predictions;
import roadcast.models.internal.lookback.Distribution;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.StitchedModel;
import roadcast.training.internal.settings.Settings;

/** What roadnet learns from hourly readings of one sensor, whose process is known. */
class RoadnetTest {
  private static final int STEPS = 24 * 150;

  @TempDir private Path folder;

  private Experiment on(IntToDoubleFunction reading) throws IOException {
    StringBuilder text = new StringBuilder("time,a\n");
    for (int step = 0; step < STEPS; step++) {
      text.append(LocalDateTime.of(2024, 1, 1, 0, 0).plusHours(step))
          .append(',')
          .append(reading.applyAsDouble(step))
          .append('\n');
    }
    return Experiment.of("model={type: roadnet, width: 16, blocks: 1}", "window=3", "horizon=2")
        .with("training={learning_rate: 0.01, min_batches: 1, batch: 32}")
        .values(Files.writeString(folder.resolve("v.csv"), text))
        .device("cpu")
        .threads(1);
  }

  /** Readings are uniform from 0 to 100, so the quantile at a level q is 100 q. */
  @Test
  void itsQuantilesAreThoseOfTheReadings() throws IOException {
    SplittableRandom random = new SplittableRandom(0);
    Run run = on(step -> random.nextDouble(100)).train(folder.resolve("run"));
    StoredRun stored = StoredRun.open(run.folder());
    Settings settings = Settings.of(stored.settings());
    Readings readings = DatasetLoader.load(settings.data(), settings.graph()).dataset().readings();
    try (StitchedModel model =
        StitchedModel.of(stored, settings, Covariates.NONE, ComputeSpec.onCpu(1, 1))) {
      Distribution found =
          model.forecast(readings, IntStream.range(3000, 3200).toArray()).get(0).forecasts();
      for (int level = 0; level < 5; level++) {
        Predictions quantile = found.layers().get(level);
        assertThat(IntStream.range(0, 200).mapToDouble(i -> quantile.get(0, i, 1)).sum() / 200)
            .isCloseTo(100 * Distribution.LEVELS.get(level), within(4.0));
      }
    }
  }

  /** Each hour of the day wanders by itself, so that only the days before tell of it. */
  @Test
  void theRecentDaysFollowAProfileThatDrifts() throws IOException {
    SplittableRandom random = new SplittableRandom(0);
    double[] hours = new double[24];
    Experiment experiment =
        on(step -> 100 + (hours[step % 24] = 0.95 * hours[step % 24] + 3 * random.nextGaussian()));
    double with = experiment.train(folder.resolve("with")).validation().all().mae();
    Run without = experiment.with("model.recent_days=false").train(folder.resolve("without"));
    // No forecast can beat the mean size of a day's step.
    assertThat(with)
        .isBetween(0.9 * 3 * Math.sqrt(2 / Math.PI), 0.6 * without.validation().all().mae());
  }
}
