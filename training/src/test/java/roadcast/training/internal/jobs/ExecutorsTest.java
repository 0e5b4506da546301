package roadcast.training.internal.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;
import roadcast.training.Await;
import roadcast.training.FitFailedException;
import roadcast.training.Heard;
import roadcast.training.Run;
import roadcast.training.Scripted;
import roadcast.training.Scripted.Act;
import roadcast.training.Scripted.Attempt;
import roadcast.training.internal.devices.CudaHost;
import roadcast.training.internal.devices.DeviceRequest;
import roadcast.training.internal.devices.DriverState;
import roadcast.training.internal.devices.Gpu;
import roadcast.training.internal.pipeline.RunTrainer;
import roadcast.training.internal.process.ChildJvm;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

class ExecutorsTest {
  private static final ResourceRequest CPU =
      ResourceRequest.DEFAULTS.withDevice(new DeviceRequest.Cpu()).withWorkers(1).withThreads(1);

  @TempDir private Path folder;
  private Scripted model;
  private final Heard heard = new Heard();

  @BeforeEach
  void makeModel() {
    model = new Scripted(folder.toString());
  }

  /** Cards that exist only in this list. Their workers are real, on this JVM's classpath. */
  private static ResourceRequest onCards(String device) {
    List<Gpu> cards =
        IntStream.range(0, 3)
            .mapToObj(n -> new Gpu(n, "GPU-" + n, "T4", 7, 5, 16L << 30, n, false))
            .toList();
    CudaHost host =
        new CudaHost(
            new DriverState.Ready("535.104", 12020),
            cards,
            target -> Optional.empty(),
            List.of(),
            System.getProperty("java.class.path"));
    return new ResourceRequest(
        DeviceRequest.parse(device), null, null, null, null, null, () -> host);
  }

  private Run train(ResourceRequest request) throws IOException {
    Path run = folder.resolve("run");
    RunTrainer.train(
        Settings.of(SettingsTree.overrides(model.settings())), run, request, false, heard);
    return Run.open(run);
  }

  private List<String> attempted() {
    return model.journal().stream().map(Attempt::node).toList();
  }

  @Test
  void theLargestPartsStartFirst() throws IOException {
    train(CPU);
    assertThat(attempted()).containsExactly("1", "4", "0");
  }

  @Test
  void eachWorkerSeesExactlyItsOwnCardAndEndsWithTheRun() throws IOException {
    model.script("1", Act.MEET);
    model.script("4", Act.MEET);
    Run run = train(onCards("cuda:2,0"));
    Map<Long, Set<String>> cards =
        model.journal().stream()
            .collect(
                Collectors.groupingBy(
                    Attempt::pid, Collectors.mapping(Attempt::cards, Collectors.toSet())));
    assertThat(cards.values()).containsExactlyInAnyOrder(Set.of("GPU-2"), Set.of("GPU-0"));
    assertThat(cards.keySet()).allSatisfy(pid -> assertThat(ProcessHandle.of(pid)).isEmpty());
    assertThat(attempted()).hasSize(3).last().isEqualTo("0");
    assertThat(heard.notes).contains("Subgraph 2: Fitted from node 4.");
    assertThat(run.folder().resolve("provenance.json"))
        .content()
        .contains("GPU 2 (T4)", "portable");
  }

  @Test
  void aWorkerThatDiesHasItsJobRetriedOnTheSameCard() throws IOException {
    model.script("1", Act.DIE, Act.WORK);
    assertThat(train(onCards("cuda:1")).parameters()).isEqualTo(3);
    assertThat(attempted()).containsExactly("1", "1", "4", "0");
    assertThat(model.journal()).map(Attempt::cards).containsOnly("GPU-1");
    assertThat(heard.warnings).singleElement().asString().contains("Subgraph 1", "exit status 9");
  }

  @Test
  void moreWorkersThanCardsShareThem() throws IOException {
    model.script("1", Act.MEET);
    model.script("4", Act.MEET);
    train(onCards("cuda:1").withWorkers(2));
    assertThat(model.journal()).map(Attempt::cards).containsOnly("GPU-1");
    assertThat(model.journal().stream().map(Attempt::pid).distinct()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"local, THROW", "local, OVERFLOW", "processes, THROW"})
  void aJobThatKeepsFailingIsNamedWithItsLogAndTheOthersAreKept(String executor, Act act)
      throws IOException {
    model.script("1", act, act, act, Act.WORK);
    Path log = folder.resolve("run/fit-1/work/part-1.log");
    assertThatThrownBy(() -> train(CPU.withExecutor(executor)))
        .isInstanceOf(FitFailedException.class)
        .hasMessageContainingAll("Subgraph 1 failed 3 times", "as scripted", log.toString());
    assertThat(log).content().contains("Scripted.fit");
    train(CPU);
    assertThat(attempted()).containsExactly("1", "1", "1", "4", "0", "1");
  }

  @Test
  void aRefusalIsNotRetriedAndNamesItsParts() throws IOException {
    model.script("0", Act.REFUSE);
    model.script("4", Act.REFUSE);
    assertThatThrownBy(() -> train(CPU))
        .isInstanceOf(BadInputException.class)
        .hasMessage("model: it is refused (in subgraph 0 and 1 more). Script another act.");
    assertThat(attempted()).containsExactly("1", "4", "0");
  }

  @Test
  void aRefusalIsToldBesideACrash() throws IOException {
    model.script("0", Act.REFUSE);
    model.script("4", Act.THROW);
    assertThatThrownBy(() -> train(CPU))
        .isInstanceOf(FitFailedException.class)
        .hasMessageContainingAll(
            "Subgraph 0 was refused: model: it is refused", "Subgraph 2 failed");
  }

  @Test
  void aFullCardSuggestsASmallerBatchOrMoreParts() throws IOException {
    model.script("0", Act.FILL_THE_GPU);
    assertThatThrownBy(() -> train(onCards("cuda:0")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("ran out of memory", "training.batch", "partition.parts");
    assertThat(heard.fitted).containsExactly(1, 2);
  }

  @Test
  void aCardThatDoesNotExistIsRefusedBeforeAnythingIsWritten() {
    assertThatThrownBy(() -> train(onCards("cuda:3"))).isInstanceOf(BadInputException.class);
    assertThat(folder.resolve("run")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"local", "processes"})
  void anInterruptStopsTheWorkersAndLeavesARunThatResumes(String executor) throws IOException {
    model.script("4", Act.HANG, Act.WORK);
    Thread caller = Thread.currentThread();
    new Thread(
            () -> {
              Await.until(() -> model.journal().size() == 2);
              caller.interrupt();
            })
        .start();
    assertThatThrownBy(() -> train(CPU.withExecutor(executor)))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(ProcessHandle.current().children()).isEmpty();
    train(CPU);
    assertThat(attempted()).containsExactly("1", "4", "4", "0");
  }

  @Test
  void sparkWithoutItsBuildSaysHowToGetIt() {
    assertThatThrownBy(() -> CPU.withExecutor("spark"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("not built", "needs a checkout", "./roadcast build --spark");
    assertThatThrownBy(() -> CPU.withMaster("local")).hasMessageContaining("build --spark");
    assertThatThrownBy(() -> CPU.withExecutor("processes").withMaster("local"))
        .hasMessageContainingAll("--master", "--executor processes");
  }

  @Test
  void workersDivideTheirParentsShareOfMemory() {
    List<String> parent = List.of("-XX:MaxRAMPercentage=70", "-agentlib:jdwp=server=y", "-Da=b");
    assertThat(ChildJvm.flags(parent, 4)).containsExactly("-XX:MaxRAMPercentage=17.5000", "-Da=b");
  }
}
