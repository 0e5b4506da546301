package roadcast.training.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.training.Experiment;
import roadcast.training.FitFailedException;
import roadcast.training.Heard;
import roadcast.training.Run;
import roadcast.training.Scripted;
import roadcast.training.Town;
import roadcast.training.TrainedModel;

class RunFolderTest {
  @TempDir private Path folder;
  private Path run;
  private Experiment experiment;

  @BeforeEach
  void describeABaseline() {
    run = folder.resolve("run");
    experiment = baseline(Town.SMALL);
  }

  private Experiment baseline(Town town) {
    return town.experiment(
        folder, "model.type=historical-average", "partition={method: random, parts: 2}");
  }

  static void flipABit(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);
  }

  private static void requireRefusal(Runnable action, String... words) {
    assertThatThrownBy(action::run)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  private static double forecast(TrainedModel model) {
    return model.forecast(Town.SMALL.readings()).at("3", 1);
  }

  @Test
  void aRunHasTheDocumentedFiles() {
    experiment.train(run);
    assertThat(Folders.list(run))
        .map(file -> file.getFileName().toString())
        .containsExactlyInAnyOrder(
            ".lock",
            "run.json",
            "fit-1",
            "config.yaml",
            "metrics.json",
            "provenance.json",
            "partition.csv",
            "epochs.csv");
    JsonNode metrics = JsonFile.read(run.resolve("metrics.json"), JsonNode.class);
    assertThat(metrics.get("fit_seconds").asDouble()).isPositive();
    assertThat(metrics.at("/test/steps/2").fieldNames())
        .toIterable()
        .containsExactly("step", "mae", "rmse", "mape", "count", "zero_targets");
    assertThat(metrics.at("/validation/all/mae").asDouble()).isPositive();
  }

  @Test
  void aCompleteRunIsNotTrainedAgainEvenFromItsOwnConfig() {
    Run first = experiment.train(run);
    Heard heard = new Heard();
    Run again = Experiment.from(run.resolve("config.yaml")).listener(heard).train(run);
    assertThat(again.fitSeconds()).isEqualTo(first.fitSeconds());
    assertThat(heard.notes).contains("This run is already complete.");
  }

  @Test
  void changedSettingsAndDataAreNamedAndRefused() {
    Run first = experiment.train(run);
    requireRefusal(
        () -> experiment.with("seed=1", "window=6").train(run),
        "seed was 0 and is now 1",
        "window was 12 and is now 6",
        "--overwrite");
    Town altered = Town.SMALL.with((node, step, value) -> step == 239 ? value + 1 : value);
    requireRefusal(() -> baseline(altered).train(run), "the content of the readings");
    Town unlinked = Town.SMALL.with(RoadGraph.builder(Town.NODES).add(0, 1, 1).build());
    requireRefusal(() -> baseline(unlinked).train(run), "the content of the graph");
    Dataset data = Town.SMALL.dataset();
    Path flow = folder.resolve("flow.arrow");
    ArrowStore.write(
        new Dataset(data.readings(), data.graph(), List.of(), Quantity.FLOW, true), flow);
    requireRefusal(() -> experiment.values(flow).train(run), "quantity");
    assertThat(Run.open(run).test()).isEqualTo(first.test());
  }

  @Test
  void aRunCanBeMovedAndNeedsNoDataToForecast() throws IOException {
    experiment.train(run);
    double before;
    try (TrainedModel model = TrainedModel.load(run)) {
      before = forecast(model);
    }
    Path moved = Files.move(run, folder.resolve("moved"));
    assertThat(experiment.train(moved).folder()).isEqualTo(moved);
    Folders.list(folder).stream().filter(Files::isRegularFile).forEach(Folders::delete);
    try (TrainedModel model = TrainedModel.load(moved)) {
      assertThat(forecast(model)).isEqualTo(before);
    }
  }

  @Test
  void everyDamagedOrMissingFileIsRefused() throws IOException {
    experiment.train(run);
    List<Path> files = new ArrayList<>(Folders.walk(run.resolve("fit-1")));
    files.removeIf(Files::isDirectory);
    files.add(run.resolve("run.json"));
    assertThat(files).hasSize(15);
    for (Path file : files) {
      String name = file.getFileName().toString();
      byte[] whole = Files.readAllBytes(file);
      flipABit(file);
      requireRefusal(() -> TrainedModel.load(run), "damaged");
      for (int length : new int[] {0, whole.length / 2}) {
        Files.write(file, Arrays.copyOf(whole, length));
        requireRefusal(() -> TrainedModel.load(run), name, "damaged");
      }
      requireRefusal(() -> experiment.train(run), name, "--overwrite");
      Files.delete(file);
      requireRefusal(() -> TrainedModel.load(run), name);
      Files.write(file, whole);
    }
    TrainedModel.load(run).close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"run.json", "fit-1/plan.json", "fit-1/parts/0.model"})
  void overwritingMendsADamagedRun(String name) throws IOException {
    Run first = experiment.train(run);
    Files.writeString(run.resolve(name), "null");
    assertThat(experiment.overwriting().train(run).test()).isEqualTo(first.test());
    assertThat(Folders.numbered(run, StoredRun.FIT)).containsExactly(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"run.json", "metrics.json"})
  void trainingAgainRestoresALostTopLevelFile(String name) throws IOException {
    Run first = experiment.train(run);
    Files.delete(run.resolve(name));
    assertThat(experiment.train(run).test()).isEqualTo(first.test());
    assertThat(run.resolve(name)).isNotEmptyFile();
  }

  @Test
  void newerFormatsAreRefused() throws IOException {
    experiment.train(run);
    Path model = run.resolve("fit-1/parts/0.model");
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(model)).order(ByteOrder.LITTLE_ENDIAN);
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.putInt(8, 2).array(), 0, bytes.limit() - 4);
    Files.write(model, bytes.putInt(bytes.limit() - 4, (int) checksum.getValue()).array());
    requireRefusal(() -> StateFile.read(model), "format version 2", "newer Roadcast");
    Files.writeString(run.resolve("fit-1/plan.json"), "{\"format\": 2}");
    requireRefusal(() -> new FitFolder(run.resolve("fit-1")).plan(), "format version 2");
    Files.writeString(run.resolve("run.json"), "{\"format\": 2, \"other\": []}");
    requireRefusal(() -> TrainedModel.load(run), "format version 2", "newer Roadcast");
    requireRefusal(() -> experiment.train(run), "format version 2");
  }

  @Test
  void aReplacementThatFailsLeavesTheOldRun() throws IOException {
    Run first = experiment.train(run);
    requireRefusal(() -> experiment.with("partition.parts=7").overwriting().train(run), "parts");
    assertThat(run.resolve("fit-2")).doesNotExist();
    Scripted model = new Scripted(folder.toString());
    model.script("4", Scripted.Act.THROW);
    Experiment failing = Experiment.of(model.settings().toArray(String[]::new)).device("cpu");
    assertThatThrownBy(() -> failing.overwriting().train(run))
        .isInstanceOf(FitFailedException.class);
    assertThat(Run.open(run).test()).isEqualTo(first.test());
  }

  @Test
  void anOpenedRunOutlivesItsReplacement() {
    Run first = experiment.train(run);
    experiment.with("model.type=last-value").overwriting().train(run);
    assertThat(first.evaluation().score().scores().all().mae())
        .isEqualTo(first.test().orElseThrow().all().mae());
  }

  @Test
  void aReaderAlwaysFindsAWholeRunWhileItIsReplaced() {
    Run first = experiment.train(run);
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> IntStream.range(0, 15).forEach(i -> experiment.overwriting().train(run)));
    try {
      while (!writer.isDone()) {
        assertThat(Run.open(run).test()).isEqualTo(first.test());
      }
    } finally {
      writer.join();
    }
  }

  @Test
  void aRefusalLeavesNothingBehind() throws IOException {
    Experiment impossible = experiment.with("partition.parts=7");
    requireRefusal(() -> impossible.train(run), "parts");
    assertThat(run).doesNotExist();
    Files.createDirectory(run);
    requireRefusal(() -> impossible.train(run), "parts");
    assertThat(run).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"config.yaml", "run.json", "fit-1"})
  void filesOfTheUsersOwnAreNotReplaced(String name) throws IOException {
    Path own = Files.writeString(Files.createDirectory(run).resolve(name), "mine");
    requireRefusal(() -> experiment.overwriting().train(run), "not a run", name);
    assertThat(own).hasContent("mine");
    assertThat(Folders.list(run)).containsExactly(own);
  }

  @Test
  void aLockKeepsOutASecondCommandOfTheSameProcess() {
    RunFolder held = RunFolder.lock(run);
    try (held) {
      requireRefusal(() -> experiment.train(run), "another command");
    }
    assertThat(experiment.train(run).test()).isPresent();
  }

  @Test
  void provenanceKeepsWhatEachStageSaid() throws IOException {
    Scripted model = new Scripted(folder.toString());
    RoadGraph none = RoadGraph.builder(Town.NODES).build();
    Heard heard = new Heard();
    Town.SMALL
        .with(none)
        .experiment(
            folder,
            "model={type: test-scripted, folder: '" + model.folder() + "'}",
            "partition={method: emgc, parts: 2}")
        .listener(heard)
        .train(run);
    List<String> lasting = new ArrayList<>(heard.notes);
    lasting.removeIf(note -> note.matches("(Using|Fitting|Scoring).*"));
    assertThat(String.join("\n", lasting))
        .contains("Read 6 nodes", "The cycle motif covers none", "Subgraph 1: Fitted from node");
    assertThat(JsonFile.read(run.resolve("provenance.json"), Provenance.class).notes())
        .containsExactlyInAnyOrderElementsOf(lasting);
  }
}
