package roadcast.training.internal.sweep;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static roadcast.training.Leaderboard.Status.COMPLETE;
import static roadcast.training.Leaderboard.Status.DIVERGED;
import static roadcast.training.Leaderboard.Status.FAILED;
import static roadcast.training.Leaderboard.Status.INVALID;
import static roadcast.training.Leaderboard.Status.OUT_OF_MEMORY;
import static roadcast.training.Leaderboard.Status.PAUSED;
import static roadcast.training.Leaderboard.Status.WAITING;
import static roadcast.training.internal.sweep.Sweeps.byNumber;
import static roadcast.training.internal.sweep.Sweeps.course;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.BadInputException;
import roadcast.training.Experiment;
import roadcast.training.FitFailedException;
import roadcast.training.Heard;
import roadcast.training.Run;
import roadcast.training.Scripted;
import roadcast.training.Scripted.Act;
import roadcast.training.Town;

class SweepRunnerTest {
  private static final String[] AR = {
    "model.type=ar", "sweep.method=grid", "sweep.space.model.order=[1, 2, 6]"
  };

  @TempDir Path folder;

  private Experiment town(String... settings) {
    return Town.SMALL.experiment(folder, settings);
  }

  private SweepRunner.Outcome sweep(Experiment experiment) {
    return Sweeps.run(experiment, folder.resolve("sweep"));
  }

  private List<Path> named(String name) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("sweep"))) {
      return files.filter(file -> file.endsWith(name)).sorted().toList();
    }
  }

  @Test
  void eachScoreIsThatOfAnOrdinaryRunAndOnlyTheWinnerIsTested() throws IOException {
    SweepRunner.Outcome found = sweep(town(AR).with("sweep.objective=rmse"));
    List<Run> runs =
        Stream.of(1, 2, 6)
            .map(
                order ->
                    town("model={type: ar, order: " + order + "}")
                        .train(folder.resolve("r" + order)))
            .toList();
    assertThat(byNumber(found))
        .map(TrialRecord::score)
        .isEqualTo(runs.stream().map(run -> run.validation().all().rmse()).toList());
    Run best =
        runs.stream().min(Comparator.comparing(run -> run.validation().all().rmse())).orElseThrow();
    assertThat(found.winner().test()).isEqualTo(best.test().orElseThrow());
    assertThat(named("metrics.json")).hasSize(2).allMatch(file -> file.startsWith(found.run()));
    assertThat(named("data.arrow")).isEmpty();
  }

  @Test
  void theTestPartChangesNothingInTheSearch() {
    Town altered =
        Town.SMALL.with((node, step, value) -> step < Town.VALIDATION_END ? value : 99 - value);
    SweepRunner.Outcome found = sweep(town(Sweeps.NETWORK));
    SweepRunner.Outcome other =
        Sweeps.run(altered.experiment(folder, Sweeps.NETWORK), folder.resolve("b"));
    assertThat(course(other)).isEqualTo(course(found));
    assertThat(other.winner().test()).isNotEqualTo(found.winner().test());
  }

  @Test
  void aTrialThatPausedEndsAsOneThatNeverDid() {
    Experiment parts =
        town(Sweeps.NETWORK).with("partition={method: metis, parts: 2}", "sweep.trials=9");
    SweepRunner.Outcome found = sweep(parts.workers(2));
    assertThat(found.trials()).map(TrialRecord::epochs).containsExactly(4, 3, 3, 1, 1, 1, 1, 1, 1);
    assertThat(found.trials())
        .map(TrialRecord::status)
        .startsWith(COMPLETE, PAUSED)
        .endsWith(PAUSED);
    Run again =
        Experiment.from(folder.resolve("sweep/best.yaml"))
            .threads(1)
            .train(folder.resolve("again"));
    assertThat(found.winner().validation()).isEqualTo(again.validation());
    assertThat(found.winner().test()).isEqualTo(again.test().orElseThrow());
    assertThat(found.trials().get(0).score()).isEqualTo(again.validation().all().mae());

    SweepRunner.Outcome elsewhere =
        Sweeps.run(parts.executor("processes").with("sweep.trials=1"), folder.resolve("p"));
    assertThat(elsewhere.trials().get(0).pauses())
        .hasSize(2)
        .startsWith(byNumber(found).get(0).pauses().get(0));
  }

  @Test
  void trialsShareTheDataAndTheirPartitions() throws IOException {
    Heard heard = new Heard();
    sweep(
        town(AR)
            .with("partition.method=metis", "sweep.space.partition.parts=[2, 3]")
            .listener(heard));
    assertThat(heard.notes).filteredOn(note -> note.startsWith("Read ")).hasSize(1);
    List<Path> layouts = named("layout.bin");
    assertThat(layouts).filteredOn(file -> file.toString().contains("shared")).hasSize(2);
    // They are shared/A, shared/B, and then the trials', with 2, 3, 2, 3, 2 and 3 parts.
    assertThat(Files.isSameFile(layouts.get(2), layouts.get(4))).isTrue();
    assertThat(Files.isSameFile(layouts.get(2), layouts.get(3))).isFalse();
  }

  @Test
  void aGraphAndAWindowAreSweptToo() {
    String[] model = {"model.type=jcm-ar", "partition.method=none", "graph.kind=correlation"};
    SweepRunner.Outcome found =
        sweep(
            town(model)
                .with(
                    "sweep={method: grid, space: {graph.neighbours: [1, 4], window: [12, 500]}}"));
    assertThat(byNumber(found))
        .map(TrialRecord::status)
        .containsExactly(COMPLETE, INVALID, COMPLETE, INVALID);
    Run alone = town(model).with("graph.neighbours=4").train(folder.resolve("alone"));
    assertThat(byNumber(found).get(2).score())
        .isEqualTo(alone.validation().all().mae())
        .isNotEqualTo(byNumber(found).get(0).score());
  }

  @Test
  void whatDivergesOrIsTooLargeIsRecordedAndTheSearchGoesOn() throws IOException {
    String huge = "{type: lstm, units: " + Collections.nCopies(16, 2048) + "}";
    SweepRunner.Outcome found =
        sweep(
            town(
                "sweep.method=grid",
                "sweep.space.model=[" + huge + ", {type: mlp, units: [8]}]",
                "sweep.space.training.learning_rate=[1e9, 0.01]"));
    assertThat(byNumber(found))
        .map(TrialRecord::status)
        .containsExactly(OUT_OF_MEMORY, OUT_OF_MEMORY, DIVERGED, COMPLETE);
    assertThat(Files.readString(folder.resolve("sweep/trials.csv")))
        .contains(
            "\n3,diverged,\"{type: mlp, units: [8]}\",1e9,,,,,,,,",
            "the loss diverged",
            "\n1,out-of-memory,");
  }

  @Test
  void aTrialThatDivergesAfterSomeEpochsCannotWin() {
    SweepRunner.Outcome found =
        sweep(
            town(
                "model={type: mlp, units: [8]}",
                "training={epochs: 3, schedule: one-cycle, warmup: 0.99, batch: 1000}",
                "sweep={method: grid, space: {training.learning_rate: [300, 0.01]}}"));
    TrialRecord first = byNumber(found).get(0);
    assertThat(first.status()).isEqualTo(DIVERGED);
    assertThat(first.reason()).matches("The loss diverged in epoch [23]");
    assertThat(first.score()).isNaN();
  }

  @Test
  void aTrialThatStopsEarlyHasNotDiverged() {
    SweepRunner.Outcome found =
        sweep(
            town(
                "model={type: mlp, units: [8]}",
                "training={epochs: 40, patience: 1, schedule: constant}",
                "sweep={method: grid, space: {training.learning_rate: [0.05]}}"));
    assertThat(found.trials().get(0).status()).isEqualTo(COMPLETE);
    assertThat(found.trials().get(0).epochs()).isBetween(2, 39);
  }

  @Test
  void valuesThatAreInvalidOnlyTogetherAreSkipped() {
    SweepRunner.Outcome found =
        sweep(
            town("sweep={method: grid, space: {model.type: [last-value, ar], model.order: [2]}}"));
    assertThat(byNumber(found)).map(TrialRecord::status).containsExactly(INVALID, COMPLETE);
    assertThat(byNumber(found).get(0).reason()).isEqualTo("model.order: there is no such setting");
  }

  @Test
  void theyAreSkippedAlsoWhereTheSettingsFileIsNamedLikeTheFolder() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("sweep.yaml"),
            "sweep: {method: grid, space: {model.type: [last-value, ar], model.order: [2]}}");
    List<TrialRecord> trials = byNumber(sweep(town("extends='" + file + "'")));
    assertThat(trials).map(TrialRecord::status).containsExactly(INVALID, COMPLETE);
    assertThat(trials.get(0).reason()).startsWith(folder.resolve("sweep").toString());
  }

  @Test
  void itWarnsWhereTpeWouldSeeNoScore() {
    Experiment eleven =
        town("model.type=last-value", "sweep.trials=11", "sweep.space.window={min: 1, max: 20}");
    Heard crowded = new Heard();
    sweep(eleven.workers(11).listener(crowded));
    assertThat(crowded.warnings).anyMatch(warning -> warning.contains("at random"));
    Heard patient = new Heard();
    Sweeps.run(eleven.workers(10).listener(patient), folder.resolve("b"));
    assertThat(patient.warnings).noneMatch(warning -> warning.contains("at random"));
  }

  /** A sweep with one trial for each act, whose first node's part it scripts. */
  private Experiment scripted(Act... acts) throws IOException {
    List<String> folders = new ArrayList<>();
    for (Act act : acts) {
      Path own = Files.createDirectories(folder.resolve(act.name()));
      new Scripted(own.toString()).script("0", act);
      folders.add("'" + own + "'");
    }
    return town(
        "model.type=test-scripted",
        "sweep={method: grid, baseline: false}",
        "sweep.space.model.folder=" + folders);
  }

  private Scripted script(Act act) {
    return new Scripted(folder.resolve(act.name()).toString());
  }

  @Test
  void aFullCardIsRecordedAndACrashIsTriedAgainByTheNextCall() throws IOException {
    Experiment experiment = scripted(Act.FILL_THE_GPU, Act.THROW, Act.WORK);
    List<TrialRecord> trials = byNumber(sweep(experiment.executor("processes")));
    assertThat(trials).map(TrialRecord::status).containsExactly(OUT_OF_MEMORY, FAILED, COMPLETE);
    assertThat(trials.get(1).reason()).contains("as scripted", "part-0.log");

    script(Act.THROW).script("0", Act.WORK);
    assertThat(byNumber(sweep(experiment)))
        .map(TrialRecord::status)
        .containsExactly(OUT_OF_MEMORY, COMPLETE, COMPLETE);
    assertThat(script(Act.FILL_THE_GPU).journal()).hasSize(1);
    assertThat(script(Act.WORK).journal()).hasSize(1);
  }

  @Test
  void trialsRunSideBySide() throws IOException {
    Path shared = Files.createDirectory(folder.resolve("MEET"));
    script(Act.MEET).script("0", Act.MEET);
    Experiment experiment =
        town("model={type: test-scripted, folder: '" + shared + "'}", "sweep.space.window=[3, 4]");
    assertThat(sweep(experiment.workers(2)).trials())
        .map(TrialRecord::status)
        .containsExactly(COMPLETE, COMPLETE);
  }

  @Test
  void timeStopsATrialUnderWayAndMoreTimeGoesOn() throws IOException {
    Experiment experiment = scripted(Act.WORK, Act.HANG);
    assertThat(byNumber(sweep(experiment.with("sweep.time=1s"))))
        .map(TrialRecord::status)
        .containsExactly(COMPLETE, WAITING);
    script(Act.HANG).script("0", Act.WORK);
    assertThat(byNumber(sweep(experiment.with("sweep.time=1s"))))
        .map(TrialRecord::status)
        .endsWith(WAITING);
    SweepRunner.Outcome longer = sweep(experiment.with("sweep.time=1h"));
    assertThat(longer.trials()).map(TrialRecord::status).containsExactly(COMPLETE, COMPLETE);
    assertThat(requireNonNull(byNumber(longer).get(1).result()).atSeconds()).isGreaterThan(1);
  }

  @Test
  void aSweepWithoutAnyScoreSaysWhy() throws IOException {
    assertThatThrownBy(() -> sweep(scripted(Act.REFUSE)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("none of its 1 trial", "it is refused", "trials.csv");
    assertThat(folder.resolve("sweep/trials.csv")).content().contains("1,invalid");
    assertThatThrownBy(() -> sweep(scripted(Act.THROW).overwriting()))
        .isInstanceOf(FitFailedException.class);
  }

  @Test
  void overwritingStartsAgainWhereNoTrialCameToAScore() throws IOException {
    Experiment experiment = scripted(Act.REFUSE);
    assertThatThrownBy(() -> sweep(experiment)).hasMessageContaining("add --overwrite");
    script(Act.REFUSE).script("0", Act.WORK);
    assertThatThrownBy(() -> sweep(experiment)).hasMessageContaining("add --overwrite");
    assertThat(sweep(experiment.overwriting()).trials())
        .map(TrialRecord::status)
        .containsExactly(COMPLETE);
  }

  @Test
  void aFolderThatCannotBeWrittenIsNoFaultOfATrial() throws IOException {
    sweep(town(AR).with("sweep.trials=1"));
    Path obstacle = Files.createDirectories(folder.resolve("sweep/trials/2/.lock"));
    assertThatThrownBy(() -> sweep(town(AR))).hasMessageContaining("it cannot be written");
    Files.delete(obstacle);
    assertThat(sweep(town(AR)).trials())
        .map(TrialRecord::status)
        .containsExactly(COMPLETE, COMPLETE, COMPLETE);
  }

  @Test
  void aValidationPartWithoutReadingsIsRefused() {
    Town blind =
        Town.SMALL.with((node, step, value) -> step < Town.TRAINING_END ? value : Float.NaN);
    assertThatThrownBy(() -> sweep(blind.experiment(folder, AR)))
        .hasMessageContaining("trials cannot be ranked");
    assertThat(folder.resolve("sweep")).doesNotExist();
  }
}
