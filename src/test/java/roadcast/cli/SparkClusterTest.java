package roadcast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.internal.simulation.Simulator;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.Run;

/**
 * Runs commands on a real standalone cluster, under {@code -Dspark}. Applications are slow to start
 * and a killed worker stays dead, so the tests have an order, and the last five share one.
 */
@EnabledIfSystemProperty(named = "spark-build", matches = ".+")
@EnabledOnOs(OS.LINUX)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(600)
class SparkClusterTest extends CommandTestBase {
  private static final String CLASSPATH = "roadcast.spark.classpath";
  private static final String TIMEOUT = "spark.roadcast.master.timeout";
  private static final String PATIENT = "10m";
  private static final int EPOCHS = 10;
  private static final String IN_PARTS =
      TINY_NETWORK.replace(" --threads 1", "")
          + " partition.method=metis partition.parts=4 partition.halo=1 horizon=3 training.epochs="
          + EPOCHS;

  @TempDir private static Path home;
  private static Set<ProcessHandle> others;
  private static LoopbackCluster cluster;
  private static Path jar;
  private static Path data;
  private static Run local;

  @BeforeAll
  @Timeout(600)
  static void start() throws IOException, InterruptedException {
    others = ProcessHandle.current().descendants().collect(Collectors.toSet());
    Path build = Path.of(System.getProperty("spark-build"));
    String spark = Files.readString(build.resolve("classpath"));
    jar = home.resolve("roadcast-spark.jar");
    String main = "roadcast.training.internal.spark.cluster.SubmitMain";
    String[] packing = {"-cfe", jar.toString(), main, "-C", build + "/classes", "."};
    assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, packing))
        .isZero();
    System.setProperty(CLASSPATH, jar + File.pathSeparator + spark);
    // No test is to fail because the machine is busy.
    System.setProperty(TIMEOUT, PATIENT);
    cluster = new LoopbackCluster(Files.createDirectory(home.resolve("spark")), spark);
    data = home.resolve("town.arrow");
    ArrowStore.write(Simulator.simulate(24, 6, Duration.ofMinutes(10), 0), data);
    local = inParts().workers(2).train(home.resolve("local"));
  }

  /** The driver goes first and gently, so that it clears its temporary files away. */
  @AfterAll
  static void stop() throws IOException {
    System.clearProperty(CLASSPATH);
    System.clearProperty(TIMEOUT);
    List<ProcessHandle> all =
        ProcessHandle.current().descendants().filter(each -> !others.contains(each)).toList();
    for (ProcessHandle driver : running("DriverMain")) {
      driver.destroy();
      driver.onExit().join();
    }
    LoopbackCluster.kill(all);
    ProcessHandle.current().children().filter(all::contains).forEach(each -> each.onExit().join());
    cluster.unlinkJars();
  }

  /** Java reads only the start of a long command line. */
  private static List<ProcessHandle> running(String main) {
    return ProcessHandle.current()
        .descendants()
        .filter(
            process -> {
              try {
                return Files.readString(Path.of("/proc/" + process.pid(), "cmdline"))
                    .contains(main);
              } catch (IOException ended) {
                return false;
              }
            })
        .toList();
  }

  private static Experiment inParts() {
    return Experiment.of(IN_PARTS.split(" ", -1)).values(data).device("cpu").threads(1);
  }

  private Outcome trainOn(String master, String out) {
    return run(
        "train data.values="
            + data
            + " "
            + IN_PARTS
            + " --json --executor spark --out "
            + out
            + " --master "
            + master);
  }

  @Test
  @Order(1)
  void flagsThatCannotWorkAreRefused() {
    String train = "train data.values=" + data + " model.type=stgcn --out @run --executor spark";
    run(train).refused("no cluster is named", "--master spark://");
    run(train + " --master local --device cuda:0").refused("Spark chooses the cards");
    run(train + " --master local --device cuda --kernels portable")
        .refused("./roadcast build --cuda");
    run(train + " --master local --kernels cuda").refused("Add --device cuda");
    run(train + " --master yarn").refused("--master yarn", "spark-submit");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  @Order(2)
  void aMasterThatDoesNotAnswerIsNamedAndLeavesNoRun() throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (Socket deaf = new Socket()) {
      deaf.bind(new InetSocketAddress(loopback, 0));
      String url = "spark://127.0.0.1:" + deaf.getLocalPort();
      trainOn(url, "@run").refused(url, "does not answer", "refused");
    }
    System.setProperty(TIMEOUT, "4s");
    try (ServerSocket silent = new ServerSocket(0, 50, loopback)) {
      String url = "spark://127.0.0.1:" + silent.getLocalPort();
      Outcome outcome = trainOn(url, "@run");
      outcome.refused(url, "did not answer within 4 s");
      Path log = Path.of(outcome.err().replaceAll("(?s).*\\(see (.*?)\\).*", "$1"));
      Files.delete(log);
      Files.delete(log.getParent());
    } finally {
      System.setProperty(TIMEOUT, PATIENT);
    }
    assertThat(folder).isEmptyDirectory();
    assertThat(running("DriverMain")).isEmpty();
  }

  /** The workers have the CPU's classpath in place of CUDA's. */
  @Test
  @Order(3)
  void sparkSubmitRunsABenchmarkOfPluginsWithAssignedCardsAndRetries() throws Exception {
    String classpath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.endsWith("test-classes"))
                .collect(Collectors.joining(File.pathSeparator, "", File.pathSeparator))
            + Witness.pack(folder.resolve("my plugin.jar"));
    List<String> command = new ArrayList<>(List.of("--conf", TIMEOUT + "=" + PATIENT));
    command.addAll(List.of(jar.toString(), LoopbackCluster.java()));
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-Droadcast.cuda.classpath=" + classpath));
    command.addAll(List.of("-cp", classpath, Main.class.getName()));
    command.addAll(words("benchmark data.values=" + data + " seeds=[0] --device cuda --json"));
    command.addAll(words("--out @out models.meet.partition.method=metis"));
    command.add("models.meet.partition.parts=2");
    for (String act : List.of("meet", "refuse", "throw", "die-once", "bad-card")) {
      command.add(
          "models.%s.model={type: witness, act: %s, folder: '%s'}".formatted(act, act, folder));
    }
    Process submit =
        cluster
            .submit(command)
            .redirectOutput(folder.resolve("out.txt").toFile())
            .redirectError(folder.resolve("err.txt").toFile())
            .start();
    assertThat(submit.waitFor()).as(read("err.txt")).isEqualTo(1);

    // What comes before is spark-submit's own.
    assertThat(read("err.txt").substring(read("err.txt").indexOf("Using the GPUs")))
        .containsPattern("Subgraph 0 failed on 127.0.0.1, executor \\d, GPU [57] .*exit status 9")
        .doesNotContain("INFO", "WARN ", "log4j", "\tat ");
    JsonNode models = parse(read("out.txt")).get("models");
    assertThat(models.findValuesAsText("failure"))
        .satisfiesExactly(
            met -> assertThat(met).isEqualTo("null"),
            refused -> assertThat(refused).isEqualTo("model.act: it is refused. Order another."),
            thrown -> assertThat(thrown).contains("Subgraph 0 failed 3 times", "as ordered"),
            retried -> assertThat(retried).isEqualTo("null"),
            moved -> assertThat(moved).isEqualTo("null"));
    assertThat(read("out/runs/meet/seed-0/provenance.json"))
        .contains("Fitted on card 5.", "Fitted on card 7.", "cuda, on a cluster", "portable");
    assertThat(read("out/runs/throw/seed-0/fit-1/work/part-0.log")).contains("Witness.fit");
  }

  /** The workers' cards are numbers 5 and 7, so it needs eight stand-in cards. */
  @Test
  @Order(3)
  @Tag("cuda")
  @EnabledIfEnvironmentVariable(named = "STAND_IN_CARDS", matches = "8")
  void networksTrainOnTheCardsThatSparkAssigns() throws IOException {
    Run run = inParts().master(cluster.url()).device("cuda").train(folder.resolve("run"));
    assertThat(parse(read("run/provenance.json")).at("/fitted/kernels").asText()).isEqualTo("cuda");
    assertThat(run.validation().all().mae())
        .isCloseTo(local.validation().all().mae(), withinPercentage(1));
  }

  @Test
  @Order(4)
  void aPartitionedTrainingScoresAsALocalOne() throws IOException {
    Outcome outcome = trainOn(cluster.url(), "@run");
    JsonNode expected = parse(Files.readString(local.folder().resolve("metrics.json")));
    for (String key : List.of("validation", "test", "intervals", "parameters", "parts")) {
      assertThat(outcome.json().required(key)).isEqualTo(expected.required(key));
    }
    assertThat(outcome.err().lines())
        .noneMatch(line -> line.matches(".*(INFO|WARN|log4j|tried again).*"))
        .filteredOn(line -> line.matches("Subgraph \\d, epoch \\d+: .*"))
        .hasSize(4 * EPOCHS);
    assertThat(snapshot().keySet()).noneMatch(file -> file.toString().endsWith(".tmp"));
  }

  @Test
  @Order(5)
  void aSweepWhoseTrialsPauseScoresAsALocalOne() {
    String sweep =
        "sweep data.values=%s %s horizon=3 training.epochs=3 --json".formatted(data, TINY_NETWORK)
            + " sweep.method=grid sweep.halving=true sweep.space.training.batch=[16,32,64]";
    JsonNode here = run(sweep + " --device cpu --out @here").json();
    JsonNode there = run(sweep + " --out @there --master " + cluster.url()).json();
    assertThat(there.findValuesAsText("status")).contains("complete", "paused");
    assertThat(there.findValues("score")).hasSize(3).isEqualTo(here.findValues("score"));
    assertThat(there.required("test")).isEqualTo(here.required("test"));
  }

  /** Each process has its own /proc/self/cwd, as each machine has its own disk. */
  @Test
  @Order(6)
  void aFolderThatWorkersCannotSeeIsRefusedBeforeAnyWork() {
    String unshared = "/proc/self/cwd/target/" + folder.getFileName();
    Outcome outcome = trainOn(cluster.url(), unshared);
    outcome.refused(unshared, "worker on 127.0.0.1 cannot see this folder", "same path");
    assertThat(outcome.err()).doesNotContain("Fitting");
    assertThat(Path.of(unshared)).doesNotExist();
  }

  @Test
  @Order(7)
  void aWorkerKilledMidwayChangesNoScore() {
    List<String> said = new CopyOnWriteArrayList<>();
    Listener killer =
        new Listener() {
          private boolean killed;

          @Override
          public void note(String message) {
            said.add(message);
          }

          @Override
          public void warning(String message) {
            said.add(message);
          }

          @Override
          public void epoch(Epoch epoch) {
            if (!killed) {
              killed = true;
              try {
                String log = read("run/fit-1/work/part-" + epoch.part() + ".log");
                cluster.killWorkerOf(log.replaceAll("(?s).*executor (\\d+).*", "$1"));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            }
          }
        };
    Run run = inParts().master(cluster.url()).listener(killer).train(folder.resolve("run"));
    assertThat(said)
        .anyMatch(line -> line.matches("Subgraph \\d failed on .*, and is tried again\\."))
        .anyMatch(line -> line.matches("Subgraph \\d: Resuming after epoch \\d+\\."));
    assertThat(run.validation()).isEqualTo(local.validation());
    assertThat(run.test()).isPresent().isEqualTo(local.test());
  }

  @Test
  @Order(8)
  void anInterruptEndsTheTasksBeforeItReturns() {
    Listener interrupter =
        new Listener() {
          @Override
          public void epoch(Epoch epoch) {
            assertThat(running("ChildMain")).isNotEmpty();
            Thread.currentThread().interrupt();
          }
        };
    Experiment endless =
        inParts().with("training.epochs=9999", "training.patience=9999").master(cluster.url());
    assertThatThrownBy(() -> endless.listener(interrupter).train(folder.resolve("run")))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(running("ChildMain")).isEmpty();
  }
}
