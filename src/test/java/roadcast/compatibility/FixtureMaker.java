package roadcast.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import roadcast.benchmarks.Benchmark;
import roadcast.benchmarks.Sweep;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.training.Listener;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.Registry;
import roadcast.training.internal.run.Folders;

/**
 * With {@code -Dfixtures=RELEASE}, adds that release's datasets, and the fixtures that no release
 * has. It replaces none, so a stored form that has changed needs a recipe under a new name.
 */
@EnabledIfSystemProperty(named = "fixtures", matches = ".+")
class FixtureMaker {
  /** Stored settings hold absolute paths, so they are made where no path names a user or a host. */
  private static final Path PLACE = Path.of("/tmp/roadcast-fixtures");

  private static final String COMMON =
      """
      data: {values: town.arrow}
      window: 6
      horizon: 3
      training: {epochs: 3, learning_rate: 0.02}
      """;

  private static final String CLUSTERED =
      "clusters: {size: 4}, filters: [2, 3], dense: 4, units: [2, 3], head: 4";

  /** A model that is not listed has its defaults. */
  private static final Map<String, String> TINY =
      Map.ofEntries(
          Map.entry("stgcn", "channels: [4, 2, 4], kernel: 2, head: 4, dropout: 0.1"),
          Map.entry("dcrnn", "units: [3, 3]"),
          Map.entry("c-cnn-lstm", CLUSTERED),
          Map.entry(
              "c-cnn-lstm-da",
              CLUSTERED + ", autoencoders: {units: [6, 4, 6], pretrain_epochs: 3}"),
          Map.entry("stid", "embedding: 3, blocks: 2"),
          Map.entry("roadnet", "width: 6, blocks: 2, recent_days: true, examples: 0"),
          Map.entry("ensemble", "members: [{type: stid, embedding: 2, blocks: 1}, ar]"),
          Map.entry("graph-wavenet", "blocks: 2, residual: 3, gated: 3, skip: 4, head: 4, rank: 2"),
          Map.entry(
              "staeformer", "embedding: 2, adaptive: 2, layers: 1, heads: 2, feed_forward: 4"),
          Map.entry("mlp", "units: [12, 8]"),
          Map.entry("dbn", "units: [12, 8], pretrain_epochs: 1"),
          Map.entry("lstm", "units: [6, 4]"),
          Map.entry("gru", "units: [4]"),
          Map.entry("cnn", "filters: [3, 4], kernel: 3, units: [8]"),
          Map.entry("cnn-lstm", "filters: [2, 3], units: [6, 4]"));

  private static final String HALVES = "partition: {method: metis, parts: 2, halo: 1}\n";

  private static final String AR = "ar: {model: {type: ar}}";

  private static final String TWO_DATASETS =
      "datasets: {town: {data: {values: town.arrow}}, five: {data: {values: features.arrow}}}";

  private final String release = System.getProperty("fixtures");

  private interface Recipe {
    void make(FixtureWorkspace place) throws IOException, InterruptedException;
  }

  @Test
  void addWhatIsAbsent() throws IOException, InterruptedException {
    assertThat(release).matches("\\d+\\.\\d+\\.\\d+");
    add(Fixture.DATASETS, FixtureMaker::datasets);
    for (String type : Registry.models().names()) {
      add("run-" + type, place -> run(place, "town.arrow", model(type)));
    }
    add("run-stgcn+halo", place -> run(place, "town.arrow", model("stgcn") + HALVES));
    add("run-stid+features", place -> run(place, "features.arrow", model("stid")));
    add("run-c-cnn-lstm+features", place -> run(place, "features.arrow", model("c-cnn-lstm")));
    add("run-gru+csv", place -> run(place, "features.csv", model("gru")));
    add("run-ar+overlap", FixtureMaker::overlappingRun);
    add("run-jcm-tar+weekly", place -> run(place, "town.arrow", model("jcm-tar", "weekly: true")));
    add(
        "run-stid+recent-days",
        place -> run(place, "town.arrow", model("stid", "recent_days: true")));
    add("run-mlp+targets", FixtureMaker::runOfTwoTargets);
    add(
        "run-roadnet+covariates",
        place -> run(place, "town.arrow", model("roadnet") + covariates(place)));
    add("update", FixtureMaker::update);
    add("service", FixtureMaker::service);
    add("stopped-training", place -> stoppedTraining(place, "stgcn"));
    add("stopped-training+graph-wavenet", place -> stoppedTraining(place, "graph-wavenet"));
    add("stopped-pretraining", FixtureMaker::stoppedPretraining);
    add("sweep", FixtureMaker::sweep);
    add("sweep+baseline", FixtureMaker::sweep);
    add(
        "benchmark",
        place -> benchmark(place, "seeds: [0, 1]", "Small MLP: {model: {type: mlp, units: [8]}}"));
    add("benchmark+folds", place -> benchmark(place, "folds: 2", AR));
    add("benchmark+datasets", place -> benchmark(place, TWO_DATASETS, AR));
    add("communities", place -> communities(place, ""));
    add("communities+monitors", place -> communities(place, ", monitors: 3"));
  }

  private void add(String name, Recipe recipe) throws IOException, InterruptedException {
    Fixture fixture = new Fixture(release, name);
    boolean earlier =
        !name.equals(Fixture.DATASETS)
            && Fixture.all(name).stream().anyMatch(each -> each.name().equals(name));
    if (earlier || Files.exists(fixture.file())) {
      return;
    }
    Files.createDirectory(PLACE);
    try {
      FixtureWorkspace place =
          name.equals(Fixture.DATASETS)
              ? new FixtureWorkspace(PLACE)
              : fixture.datasets().open(PLACE);
      List<String> data = place.files();
      recipe.make(place);
      // Nothing reads a report again, and each holds a megabyte of script.
      fixture.create(
          place,
          place.files().stream()
              .filter(file -> !data.contains(file) && !file.endsWith("report.html"))
              .toList());
    } finally {
      Folders.delete(PLACE);
    }
  }

  private static String model(String type) {
    return "model: {type: " + type + ", " + TINY.getOrDefault(type, "") + "}\n";
  }

  private static String model(String type, String more) {
    return model(type).replace("{type: " + type, "{" + more + ", type: " + type);
  }

  /** Writes a table of each kind, and returns the settings that name them. */
  private static String covariates(FixtureWorkspace place) throws IOException {
    place.write(
        "works.csv",
        IntStream.of(2, 4, 8, 12)
            .mapToObj(
                day -> "2024-01-%02d 07:00,2024-01-%1$02d 11:00,%d\n".formatted(day, day % 3 + 1))
            .collect(Collectors.joining("", "start,end,lanes\n", "")));
    LocalDateTime start = LocalDateTime.of(2024, 1, 1, 0, 0);
    place.write(
        "rain.csv",
        IntStream.range(0, 14 * 8)
            .mapToObj(row -> start.plusHours(3L * row) + "," + row * row % 7 + "\n")
            .collect(Collectors.joining("", "time,rain\n", "")));
    return "covariates: {holidays: DK, known: works.csv, past: rain.csv}\n";
  }

  private static void settings(FixtureWorkspace place, String own) throws IOException {
    place.write("settings.yaml", "extends: common.yaml\n" + own);
    place.write("common.yaml", COMMON);
  }

  private static void datasets(FixtureWorkspace place) throws IOException {
    place.run("simulate --nodes 8 --days 14 --interval 30m --out @town.arrow");
    place.write("features.csv", withPace(ArrowStore.read(place.path("town.arrow")).readings()));
    place.run(
        "import data.values=@features.csv data.features=[speed,pace] data.target=speed data.missing=[0] data.days=weekdays --out @features.arrow");
    for (String file : List.of("town.arrow", "features.arrow")) {
      place.write("expected/" + file + ".txt", String.join("\n", DatasetText.of(place.path(file))));
    }
  }

  /** A long table of five links, with the seconds per kilometre beside the speed. A gap is 0. */
  private static String withPace(Readings town) {
    StringBuilder text = new StringBuilder("time,node,speed,pace\n");
    for (int step = 0; step < town.steps(); step++) {
      for (int node = 0; node < 5; node++) {
        float speed = town.value(0, node, step);
        text.append(town.timeline().time(step) + "," + town.nodes().get(node) + ",")
            .append(
                Float.isNaN(speed)
                    ? "0,\n"
                    : String.format(Locale.ROOT, "%.1f,%.0f\n", speed, 3600 / speed));
      }
    }
    return text.toString();
  }

  private static void run(FixtureWorkspace place, String data, String own) throws IOException {
    String reading =
        data.endsWith(".csv") ? ", features: [speed, pace], target: speed, missing: [0]" : "";
    settings(place, "data: {values: " + data + reading + "}\n" + own);
    train(place, data);
  }

  private static void runOfTwoTargets(FixtureWorkspace place) throws IOException {
    settings(place, model("mlp") + "data: {values: features.arrow, targets: [speed, pace]}\n");
    train(place, "features.arrow");
  }

  private static void train(FixtureWorkspace place, String data) throws IOException {
    place.experiment().train(place.stored());
    place.write("expected/data", data);
    place.write("expected/forecast.csv", place.run(Fixture.FORECAST + "@" + data));
  }

  /** The fourth and fifth links lie in both parts. */
  private static void overlappingRun(FixtureWorkspace place) throws IOException {
    List<String> nodes = ArrowStore.read(place.path("town.arrow")).readings().nodes();
    place.write(
        "parts.csv",
        IntStream.range(0, nodes.size())
            .mapToObj(
                i ->
                    (i < 3 ? "%s,0,1\n" : i < 5 ? "%1$s,0,0.25\n%1$s,1,0.75\n" : "%s,1,1\n")
                        .formatted(nodes.get(i)))
            .collect(Collectors.joining("", "node,part,membership\n", "")));
    run(place, "town.arrow", model("ar") + "partition: {method: file, file: parts.csv}\n");
  }

  /** The run in {@code older} has seen the first ten days. */
  private static void update(FixtureWorkspace place) throws IOException {
    settings(place, model("stid") + "data: {end: 2024-01-10T23:30}\n");
    place.experiment().train(place.path("older"));
    place.write(
        "expected/update.json", Mappers.line(place.update(Listener.SILENT).update().orElseThrow()));
    place.write("expected/forecast.csv", place.run(Fixture.FORECAST + "@town.arrow"));
  }

  /** The state has a snapshot, later readings in its journal, covariates and recent errors. */
  private static void service(FixtureWorkspace place) throws IOException, InterruptedException {
    settings(place, model("roadnet") + covariates(place));
    place.experiment().train(place.stored());
    Readings town = ArrowStore.read(place.path("town.arrow")).readings();
    int friday = 11 * 48;
    try (FixtureService service = new FixtureService(place, Listener.SILENT)) {
      while (!Files.exists(place.path("state/history.bin"))) {
        service.post(town.slice(0, friday));
      }
      for (int step = friday; step < friday + 30; step++) {
        service.post(town.slice(step, step + 1));
      }
      service.post(
          "covariates?kind=known", "start,end,lanes\n2024-01-12 15:00,2024-01-12 18:00,3\n");
      for (Map.Entry<String, String> answer : FixtureService.ANSWERS.entrySet()) {
        place.write(answer.getKey(), service.get(answer.getValue()));
      }
    }
  }

  /** One part is done, and the other has finished two epochs of four. */
  private static void stoppedTraining(FixtureWorkspace place, String type) throws IOException {
    settings(place, model(type) + HALVES + "training: {epochs: 4, loss: mse}\n");
    stop(place, step -> step.part() == 1 && step.epoch() == 3);
  }

  private static void stoppedPretraining(FixtureWorkspace place) throws IOException {
    settings(place, model("c-cnn-lstm-da") + "training: {epochs: 2, loss: mse}\n");
    stop(place, step -> step.pretraining() != null && step.epoch() == 2);
  }

  /** Interrupts as an epoch begins. The expected scores are those of an undisturbed run. */
  private static void stop(FixtureWorkspace place, Predicate<Listener.Step> when)
      throws IOException {
    Trained whole = new Trained();
    Path undisturbed = place.path("undisturbed");
    place.experiment().listener(whole).train(undisturbed);
    place.write("expected/metrics.json", place.read("undisturbed/metrics.json"));
    Folders.delete(undisturbed);

    Thread caller = Thread.currentThread();
    Trained before =
        new Trained() {
          @Override
          public synchronized void step(Step step) {
            if (!when.test(step)) {
              super.step(step);
              return;
            }
            caller.interrupt();
            while (!Thread.currentThread().isInterrupted()) {
              LockSupport.parkNanos(1_000_000);
            }
          }
        };
    assertThatThrownBy(() -> place.experiment().listener(before).train(place.stored()))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    List<String> left = whole.epochs().subList(before.epochs().size(), whole.epochs().size());
    place.write("expected/epochs.txt", String.join("\n", left));
  }

  /** Halving leaves two of the trials paused, at their checkpoints. */
  private static void sweep(FixtureWorkspace place) throws IOException {
    settings(
        place,
        model("mlp")
            + """
            training: {epochs: 2}
            sweep:
              method: tpe
              trials: 4
              halving: true
              reduction: 2
              space:
                training.learning_rate: {min: 0.001, max: 0.05, log: true}
                training.batch: [32, 64]
            """);
    Sweep.Result result = Sweep.run(place.experiment(), place.stored());
    place.write("expected/gain.json", Mappers.line(result.gain()));
    place.write(
        "expected/forecast.csv",
        place.run(Fixture.FORECAST.replace("@stored", result.run().toString()) + "@town.arrow"));
  }

  private static void benchmark(FixtureWorkspace place, String own, String rival)
      throws IOException {
    settings(place, own + "\nmodels: {naive: {model: {type: last-value}}, " + rival + "}\n");
    assertThat(Benchmark.run(place.experiment(), place.stored()).succeeded()).isTrue();
  }

  private static void communities(FixtureWorkspace place, String more) throws IOException {
    settings(place, "communities: {threshold: 0.3, rows: 60, sample: 3" + more + "}\n");
    place.run("communities @settings.yaml --threads 1 --out @stored");
    place.write("expected/estimates.csv", place.run(Fixture.ESTIMATE));
  }
}
