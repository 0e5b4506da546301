package roadcast.training.internal.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.simulation.Simulator;
import roadcast.training.Experiment;
import roadcast.training.Forecast;
import roadcast.training.Run;
import roadcast.training.Scores;
import roadcast.training.Scripted;
import roadcast.training.Town;
import roadcast.training.TrainedModel;

class StitchedScoresTest {
  @TempDir private Path folder;

  @Test
  void scoresAreThoseOfANaiveLoopWithMissingAndZeroTargets() {
    // Gaps of one step, and more origins than one batch holds.
    Town town =
        new Town(Simulator.simulate(3, 8, Duration.ofMinutes(5), 1))
            .with(
                (node, step, value) ->
                    (step + node) % 11 == 0
                        ? Float.NaN
                        : step % 7 == 0 ? 0 : Float.isNaN(value) ? -4 : value);
    Readings readings = town.readings();
    Run run = town.experiment(folder, "model.type=last-value").train(folder.resolve("run"));
    int steps = readings.steps();
    requireNaive(run.validation(), readings, steps * 6 / 10, steps * 8 / 10);
    requireNaive(run.test().orElseThrow(), readings, steps * 8 / 10, steps);
  }

  private record Pair(int step, double forecast, double actual) {
    double error() {
      return Math.abs(forecast - actual);
    }
  }

  private static void requireNaive(Scores scores, Readings readings, int from, int to) {
    List<Pair> pairs = new ArrayList<>();
    for (int node = 0; node < readings.nodes().size(); node++) {
      float[] series = readings.series(0, node);
      for (int origin = from; origin + Town.HORIZON <= to; origin++) {
        float last = Float.isNaN(series[origin - 1]) ? series[origin - 2] : series[origin - 1];
        for (int step = 1; step <= Town.HORIZON; step++) {
          pairs.add(new Pair(step, last, series[origin + step - 1]));
        }
      }
    }
    pairs.removeIf(pair -> Double.isNaN(pair.actual()));
    requireErrors(scores.all(), pairs);
    assertThat(scores.steps()).map(Scores.AtStep::step).containsExactly(1, 2, 3);
    for (Scores.AtStep at : scores.steps()) {
      requireErrors(
          new Scores.Overall(at.mae(), at.rmse(), at.mape(), at.count(), at.zeroTargets()),
          pairs.stream().filter(pair -> pair.step() == at.step()).toList());
    }
  }

  private static void requireErrors(Scores.Overall errors, List<Pair> pairs) {
    List<Pair> nonZero = pairs.stream().filter(pair -> pair.actual() != 0).toList();
    assertThat(errors.count()).isEqualTo(pairs.size());
    assertThat(errors.zeroTargets()).isPositive().isEqualTo(pairs.size() - nonZero.size());
    assertThat(errors.mae()).isCloseTo(mean(pairs, Pair::error), within(1e-9));
    assertThat(errors.rmse())
        .isCloseTo(Math.sqrt(mean(pairs, pair -> pair.error() * pair.error())), within(1e-9));
    assertThat(errors.mape())
        .isCloseTo(
            100 * mean(nonZero, pair -> pair.error() / Math.abs(pair.actual())), within(1e-9));
  }

  private static double mean(List<Pair> pairs, ToDoubleFunction<Pair> value) {
    return pairs.stream().mapToDouble(value).average().orElseThrow();
  }

  @Test
  void aPartWithoutTargetsHasNoErrors() {
    Town town =
        Town.SMALL.with((node, step, value) -> step >= Town.VALIDATION_END ? Float.NaN : value);
    Run run = town.experiment(folder, "model.type=last-value").train(folder.resolve("run"));
    assertThat(run.test().orElseThrow().all().count()).isZero();
    assertThat(run.test().orElseThrow().all().mae()).isNaN();
  }

  @Test
  void overlappingPartsGiveTheirWeightedMean() throws IOException {
    assertThat(stitched("0,0,1\n1,0,0.25\n1,1,0.75\n2,1,1\n3,1,1\n4,1,1\n5,1,1\n", 0))
        .containsExactly(202, 0.25 * 202 + 0.75 * 505, 505, 505, 505, 505);
  }

  @Test
  void haloNodesAreInputsOnly() throws IOException {
    // Along a chain, each of the two parts sees one node of the other.
    assertThat(stitched("0,0,1\n1,0,1\n2,1,1\n3,1,1\n4,1,1\n5,1,1\n", 1))
        .containsExactly(203, 203, 405, 405, 405, 405);
  }

  /** Each node's forecast by {@link Scripted}. */
  private double[] stitched(String rows, int halo) throws IOException {
    Path parts = Files.writeString(folder.resolve("parts.csv"), "node,part,membership\n" + rows);
    RoadGraph.Builder chain = RoadGraph.builder(Town.NODES);
    for (int node = 1; node < Town.NODES; node++) {
      chain.add(node - 1, node, 1);
    }
    Run run =
        Town.SMALL
            .with(chain.build())
            .experiment(
                folder,
                "model={type: test-scripted, folder: '" + folder + "'}",
                "partition={method: file, file: '" + parts + "', halo: " + halo + "}")
            .train(folder.resolve("run"));
    try (TrainedModel model = TrainedModel.load(run.folder())) {
      Forecast forecast = model.forecast(Town.SMALL.readings());
      return model.nodes().stream().mapToDouble(node -> forecast.at(node, 2)).toArray();
    }
  }

  @Test
  void theNumberOfWorkersChangesNoScore() {
    Experiment experiment = Town.SMALL.experiment(folder, "partition={method: random, parts: 2}");
    assertThat(experiment.workers(2).train(folder.resolve("two")).test())
        .isEqualTo(experiment.train(folder.resolve("one")).test());
  }
}
