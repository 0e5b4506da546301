package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.internal.simulation.Simulator;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.training.Experiment;

class SweepPageTest {
  @TempDir Path folder;

  @Test
  void drawsEveryChartAndNamesWhatCameToNothing() throws IOException, InterruptedException {
    Path store = folder.resolve("town.arrow");
    ArrowStore.write(Simulator.simulate(4, 5, Duration.ofHours(1), 0), store);
    Experiment experiment =
        Experiment.of(
            "model={type: mlp, units: [8]}",
            "horizon=2",
            "split=[0.7, 0.3, 0]",
            "training.epochs=3",
            "sweep={method: grid, halving: true}",
            "sweep.space={training.learning_rate: [1e9, 0.01], window: {min: 2, max: 4}}");
    Sweep.Result result = Sweep.run(experiment.values(store).device("cpu"), folder.resolve("s"));
    assertThat(result.succeeded()).isTrue();
    assertThat(result.test()).isNull();
    assertThat(Files.readString(result.report()))
        .contains(
            "Synthetic data", "There is no test period.", "<td>paused</td>", "Trial 1, diverged.");
    Browser.Visit visit = Browser.open(result.report(), folder);
    assertThat(visit.console()).isEmpty();
    assertThat(Pattern.compile("_echarts_instance_=\"ec_").matcher(visit.dom()).results())
        .hasSize(4);
  }
}
