package roadcast.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;

class JavaApiTest {
  private static final List<String> NODES = List.of("158324", "158355", "158386");
  private static final LocalDateTime START = LocalDateTime.of(2024, 1, 1, 0, 0);

  @TempDir static Path folder;

  private static float speed(int step, int node) {
    return (float) (50 + 10 * Math.sin(step / 5.0 + node));
  }

  /** Four steps from the given one. */
  private static Readings readings(int first) {
    float[][] values = new float[4][NODES.size()];
    for (int step = 0; step < values.length; step++) {
      for (int node = 0; node < NODES.size(); node++) {
        values[step][node] = speed(first + step, node);
      }
    }
    return Readings.of(
        Timeline.of(START.plusMinutes(5L * first), Duration.ofMinutes(5)), NODES, values);
  }

  private static TrainedModel load() {
    return TrainedModel.load(folder.resolve("run"));
  }

  /** Each node's forecasts, with the ends of their intervals. */
  private static List<Double> values(Forecast forecast) {
    List<Double> values = new ArrayList<>();
    for (String node : NODES) {
      for (int step = 1; step <= forecast.horizon(); step++) {
        Forecast.Interval interval = forecast.interval(node, step, 50);
        values.addAll(List.of(interval.lower(), forecast.at(node, step), interval.upper()));
      }
    }
    return values;
  }

  @BeforeAll
  static void train() throws IOException {
    Files.writeString(
        folder.resolve("speeds.csv"),
        IntStream.range(0, 100)
            .mapToObj(
                step ->
                    START.plusMinutes(5L * step)
                        + ","
                        + speed(step, 0)
                        + ","
                        + speed(step, 1)
                        + ","
                        + speed(step, 2))
            .collect(Collectors.joining("\n", "time," + String.join(",", NODES) + "\n", "\n")));
    Files.writeString(
        folder.resolve("city.yaml"),
        """
        data: {values: speeds.csv}
        window: 4
        horizon: 3
        model: {type: stgcn, blocks: 1, channels: [4, 2, 4], kernel: 2, head: 8}
        training: {epochs: 2}
        """);
    Experiment.from(folder.resolve("city.yaml"))
        .device("cpu")
        .threads(1)
        .train(folder.resolve("run"));
  }

  @Test
  void aForecastFromMemoryIsTheOneThatWasScored() {
    Run run = Run.open(folder.resolve("run"));
    assertThat(run.evaluation().score().scores().all().mae())
        .isCloseTo(run.test().orElseThrow().all().mae(), within(1e-4));
    Scores scored = run.evaluation().from(START.plusMinutes(5 * 97)).score().scores();
    try (TrainedModel model = load()) {
      assertThat(model.history()).isEqualTo(4);
      Forecast next = model.forecast(readings(93));
      assertThat(next.time(1)).isEqualTo(START.plusMinutes(5 * 97));
      assertThat(next.lastObserved("158324")).contains(START.plusMinutes(5 * 96));
      double mae =
          IntStream.range(0, 3)
              .mapToDouble(
                  node ->
                      Math.abs(next.at(NODES.get(node), Duration.ofMinutes(15)) - speed(99, node)))
              .average()
              .orElseThrow();
      assertThat(mae).isCloseTo(scored.steps().get(2).mae(), within(1e-4));
    }
  }

  @Test
  void badInputIsOneExceptionType() {
    try (TrainedModel model = load()) {
      Forecast next = model.forecast(readings(0));
      List<Runnable> calls =
          List.of(
              () -> next.at("nowhere", 1),
              () -> next.at("158324", 4),
              () -> next.time(0),
              () -> next.time(4),
              () -> next.at("158324", Duration.ofMinutes(7)),
              () -> model.forecast(readings(0).slice(0, 3)),
              () -> model.forecast(readings(0), START),
              () -> TrainedModel.load(folder),
              () -> Experiment.from(folder.resolve("none.yaml")),
              () -> Experiment.of("windw=3").inspect());
      assertThat(calls)
          .allSatisfy(call -> assertThatThrownBy(call::run).isInstanceOf(BadInputException.class));
    }
  }

  @Test
  void aClosedModelRefusesToForecast() {
    TrainedModel model = load();
    model.close();
    model.close();
    assertThatThrownBy(() -> model.forecast(readings(0))).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void eightThreadsShareAModelWhileOthersAreLoadedAndClosed()
      throws InterruptedException, ExecutionException {
    ExecutorService threads = Executors.newFixedThreadPool(8);
    AtomicBoolean going = new AtomicBoolean(true);
    try (TrainedModel model = load()) {
      List<Future<?>> callers = new ArrayList<>();
      for (int first = 0; first < 8; first++) {
        Readings own = readings(first);
        List<Double> expected = values(model.forecast(own));
        callers.add(
            threads.submit(
                () -> {
                  do {
                    assertThat(values(model.forecast(own))).isEqualTo(expected);
                    LockSupport.parkNanos(1_000_000);
                  } while (going.get());
                }));
      }
      for (int round = 0; round < 5; round++) {
        try (TrainedModel other = load()) {
          assertThat(other.forecast(readings(0)).at("158355", 2))
              .isEqualTo(model.forecast(readings(0)).at("158355", 2));
        }
      }
      going.set(false);
      for (Future<?> caller : callers) {
        caller.get();
      }
    } finally {
      going.set(false);
      threads.shutdown();
    }
  }

  @Test
  void aPlainJvmTrainsAndForecastsWithoutPrinting() throws IOException, InterruptedException {
    Path output = folder.resolve("output.txt");
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            Application.class.getName(),
            folder.toString());
    builder
        .environment()
        .keySet()
        .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
    Process process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("it ends by itself").isTrue();
    } finally {
      process.destroyForcibly();
    }
    // Newer JVMs warn of native access themselves.
    List<String> lines =
        Files.readAllLines(output).stream()
            .filter(line -> !line.isEmpty() && !line.startsWith("WARNING: "))
            .toList();
    assertThat(lines).hasSize(1);
    try (TrainedModel model = load()) {
      assertThat(Double.parseDouble(lines.get(0)))
          .isCloseTo(model.forecast(readings(0)).at("158324", 3), within(1e-4));
    }
  }

  /** A user's program. */
  static final class Application {
    private Application() {}

    public static void main(String[] args) {
      Run run =
          Experiment.from(Path.of(args[0], "city.yaml"))
              .device("cpu")
              .threads(1)
              .train(Path.of(args[0], "own"));
      try (TrainedModel model = TrainedModel.load(run.folder())) {
        System.out.println(model.forecast(readings(0)).at("158324", Duration.ofMinutes(15)));
      }
    }
  }
}
