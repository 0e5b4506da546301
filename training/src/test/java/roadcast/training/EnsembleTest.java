package roadcast.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;
import roadcast.training.internal.settings.UnusedSettings;

class EnsembleTest {
  private static final String PLAIN =
      "model={type: ensemble, members: [last-value, historical-average]}";
  private static final String NETWORKS =
      "model={type: ensemble, members: [{type: stid, embedding: 4, training: {epochs: 2}}, ar,"
          + " {type: roadnet, width: 8}]}";

  @TempDir private Path folder;

  private Run train(Town town, String name, String... settings) {
    return town.experiment(folder, settings).train(folder.resolve(name));
  }

  /**
   * Training is constant at 50. Then the last value is perfect in the first half of validation,
   * where readings stay at 80, and the average is the better in the second, where they swing about
   * 50.
   */
  @Test
  void eachHalfOfValidationIsScoredWithTheOtherHalfsWeights() {
    int middle = (Town.TRAINING_END + Town.VALIDATION_END - Town.HORIZON + 1) / 2;
    Town town =
        Town.SMALL.with(
            (node, step, value) ->
                step < Town.TRAINING_END ? 50 : step < middle ? 80 : step % 4 == 0 ? 90 : 50);
    Readings readings = town.readings();
    try (TrainedModel model = TrainedModel.load(train(town, "run", PLAIN).folder())) {
      String node = readings.nodes().get(0);
      int early = Town.TRAINING_END + 5;
      assertThat(model.forecast(readings, readings.timeline().time(early)).at(node, 1))
          .isCloseTo(50, within(0.01));
      int late = (middle / 4 + 2) * 4 + 1;
      assertThat(model.forecast(readings, readings.timeline().time(late)).at(node, 1))
          .isCloseTo(90, within(0.01));
    }
  }

  @Test
  void eachNetworkHasItsOwnTrainingAndAStoredConfigTrainsTheSameRun() {
    Heard heard = new Heard();
    Run run =
        Town.SMALL
            .experiment(folder, NETWORKS, "training.epochs=3")
            .listener(heard)
            .train(folder.resolve("run"));
    assertThat(heard.epochs).map(Listener.Epoch::epoch).containsExactly(1, 2, 1, 2, 3);

    Experiment stored = Experiment.from(run.folder().resolve("config.yaml")).threads(1);
    assertThat(stored.train(folder.resolve("again")).test()).isEqualTo(run.test());
    SettingsTree changed =
        StoredRun.open(run.folder())
            .settings()
            .with(SettingsTree.overrides(List.of("training.epochs=9")));
    assertThat(UnusedSettings.of(changed, Settings.of(changed)))
        .containsExactly(
            "training.epochs has no effect, since each neural model in model.members has its own.");
  }

  @Test
  void aStoppedFitResumesEachNetworkFromItsOwnCheckpoint() {
    Experiment experiment = Town.SMALL.experiment(folder, NETWORKS, "training.epochs=3");
    Run whole = experiment.train(folder.resolve("whole"));
    List<Integer> heard = new ArrayList<>();
    Thread caller = Thread.currentThread();
    Listener stopping =
        new Listener() {
          @Override
          public void epoch(Epoch epoch) {
            heard.add(epoch.epoch());
            if (heard.size() == 3) {
              caller.interrupt();
              Await.until(() -> Thread.currentThread().isInterrupted());
            }
          }
        };
    assertThatThrownBy(() -> experiment.listener(stopping).train(folder.resolve("run")))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();

    Heard resumed = new Heard();
    assertThat(experiment.listener(resumed).train(folder.resolve("run")).test())
        .isEqualTo(whole.test());
    assertThat(resumed.epochs).map(Listener.Epoch::epoch).containsExactly(2, 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[ar] | it has 1 model",
        "ar | it is not a list",
        "[ar, {order: 2}] | model.members.1: it names no type",
        "[ar, stdi] | stid",
        "[ar, ensemble] | within an ensemble",
        "[arima, {type: ar, order: 0}] | model.members.1.order",
        "[arima, {type: ar, training: {epochs: 2}}] | model.members.1.training: there is no such"
      })
  void badMembersAreNamed(String members, String message) {
    assertThatThrownBy(
            () -> train(Town.SMALL, "run", "model.type=ensemble", "model.members=" + members))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
