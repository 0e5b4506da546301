package roadcast.training.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;
import roadcast.models.Compute;
import roadcast.training.Await;
import roadcast.training.Experiment;
import roadcast.training.Heard;
import roadcast.training.Listener;
import roadcast.training.Run;
import roadcast.training.Town;

class ResumingTest {
  /** Three parts of four epochs each. Dropout brings the random streams into play. */
  static final String[] SMALL_NETWORKS = {
    "model={type: stgcn, channels: [8, 4, 8], head: 8, dropout: 0.1}",
    "partition={method: metis, parts: 3, halo: 1}",
    "training.epochs=4"
  };

  @TempDir private static Path shared;
  private static Experiment experiment;
  private static Run undisturbed;

  @TempDir private Path run;
  private final Heard heard = new Heard();

  @BeforeAll
  static void trainUndisturbed() {
    experiment = Town.SMALL.experiment(shared, SMALL_NETWORKS);
    undisturbed = experiment.train(shared.resolve("undisturbed"));
  }

  /** Interrupts a training once it has finished {@code epochs} epochs, over all of its parts. */
  private void interrupt(Experiment training, int epochs) {
    Thread caller = Thread.currentThread();
    AtomicInteger finished = new AtomicInteger();
    Listener stopper =
        new Listener() {
          @Override
          public void epoch(Epoch epoch) {
            if (finished.incrementAndGet() == epochs) {
              caller.interrupt();
              Await.until(() -> Thread.currentThread().isInterrupted());
            }
          }
        };
    assertThatThrownBy(() -> training.listener(stopper).train(run))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  private void requireUndisturbed(Experiment resumed) {
    Run result = resumed.listener(heard).train(run);
    assertThat(result.validation()).isEqualTo(undisturbed.validation());
    assertThat(result.test()).isEqualTo(undisturbed.test());
  }

  private List<Path> files(String ending) {
    return Folders.walk(run).stream().filter(file -> file.toString().endsWith(ending)).toList();
  }

  @ParameterizedTest
  @CsvSource({"1,local,1", "4,local,2", "6,local,3", "12,local,1", "6,processes,2"})
  void itGoesOnWhereItStoppedOnAnyExecutorAndWorkers(int epochs, String executor, int workers) {
    interrupt(experiment, epochs);
    assertThatThrownBy(() -> Run.open(run)).hasMessageContaining("has not finished");
    requireUndisturbed(experiment.executor(executor).workers(workers));
    assertThat(heard.epochs).hasSize(12 - epochs);
    assertThat(heard.fitted).containsExactlyInAnyOrder(0, 1, 2);
    assertThat(heard.warnings).isEmpty();
    assertThat(run.resolve("epochs.csv")).content().hasLineCount(13);
    assertThat(run.resolve("provenance.json")).content().doesNotContain("Resuming");
    assertThat(run.resolve("fit-1/work")).doesNotExist();
  }

  @Test
  void itGoesOnWithOtherKernelsToNearlyTheSameScores() {
    interrupt(experiment, 10);
    Run resumed = experiment.kernels(Compute.KernelKind.PORTABLE).listener(heard).train(run);
    assertThat(heard.epochs).hasSize(2);
    assertThat(resumed.validation().all().mae())
        .isCloseTo(undisturbed.validation().all().mae(), withinPercentage(1));
  }

  @Test
  void anInterruptAmongTheCommandsOwnWritesIsNoBadInput() {
    Listener stopper =
        new Listener() {
          @Override
          public void fitting(List<Integer> nodesPerPart) {
            Thread.currentThread().interrupt();
          }
        };
    assertThatThrownBy(() -> experiment.listener(stopper).train(run))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    requireUndisturbed(experiment);
  }

  @ParameterizedTest
  @CsvSource({"1, the one before is used, 10", "2, this subgraph starts again, 12"})
  void aDamagedCheckpointGivesWayToTheOneBefore(int damaged, String instead, int epochs)
      throws IOException {
    interrupt(experiment, 3);
    List<Path> checkpoints = files(".checkpoint");
    assertThat(checkpoints).hasSize(2);
    for (Path file : checkpoints.subList(2 - damaged, 2)) {
      RunFolderTest.flipABit(file);
    }
    requireUndisturbed(experiment);
    assertThat(heard.epochs).hasSize(epochs);
    assertThat(heard.warnings).hasSize(damaged).last().asString().contains(instead);
    assertThat(heard.warnings.get(0)).contains("epoch-3.checkpoint", "checksum");
  }

  @Test
  void damagedPartsScratchFilesAndHalfWrittenOnesAreMadeAgain() throws IOException {
    interrupt(experiment, 10);
    RunFolderTest.flipABit(files(".model").get(0));
    Files.writeString(run.resolve("fit-1/work/seconds.json"), "{");
    Files.writeString(run.resolve("fit-1/work/data.arrow"), "{");
    Files.writeString(run.resolve("fit-1/parts/.2.model.0123456789abcdef.tmp"), "ROAD");
    requireUndisturbed(experiment);
    assertThat(heard.warnings).hasSize(2).last().asString().contains("is fitted again");
    assertThat(heard.epochs).hasSize(6);
    assertThat(files(".tmp")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"plan.json", "layout.bin", "partition.json"})
  void aDamagedStartIsRefusedUntilItIsOverwritten(String name) throws IOException {
    interrupt(experiment, 5);
    Files.writeString(run.resolve("fit-1").resolve(name), "{");
    assertThatThrownBy(() -> experiment.train(run))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(name, "--overwrite");
    requireUndisturbed(experiment.overwriting());
  }

  @Test
  void aLostPartitionIsMadeAgain() throws IOException {
    interrupt(experiment, 5);
    Files.delete(run.resolve("fit-1/partition.csv"));
    requireUndisturbed(experiment);
  }

  @Test
  void anUnfinishedRunRefusesOtherSettingsAndLosesNothing() {
    interrupt(experiment, 5);
    assertThatThrownBy(() -> experiment.with("training.epochs=5").train(run))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("training.epochs was 4 and is now 5");
    requireUndisturbed(experiment);
    assertThat(heard.epochs).hasSize(7);
  }

  @Test
  void aFileThatCannotBeWrittenIsNamedAndFinishedWorkIsKept() throws IOException {
    interrupt(experiment, 1);
    Path obstacle = Files.createDirectories(run.resolve("fit-1/parts/1.model"));
    assertThatThrownBy(() -> experiment.train(run))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("1.model", "in subgraph");
    Files.delete(obstacle);
    requireUndisturbed(experiment);
    assertThat(heard.epochs).isEmpty();
  }

  @Test
  void aReplacementResumesOnlyWithOverwriteAndMeanwhileTheOldRunStands() {
    Experiment baseline = Town.SMALL.experiment(shared, "model.type=last-value");
    Run old = baseline.train(run);
    interrupt(experiment.overwriting(), 5);
    assertThatThrownBy(() -> experiment.train(run)).hasMessageContaining("it holds another run");
    assertThat(baseline.train(run).test()).isEqualTo(old.test());
    requireUndisturbed(experiment.overwriting());
    assertThat(heard.epochs).hasSize(7);
    assertThat(run.resolve("fit-1")).doesNotExist();
  }
}
