package roadcast.training;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.datasets.internal.support.Seeds;
import roadcast.models.Compute;
import roadcast.models.FitContext;
import roadcast.models.Forecaster;
import roadcast.models.Predictions;
import roadcast.models.Trainable;
import roadcast.models.Trainer;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.lookback.LookbackForecaster;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.Registry;
import roadcast.training.internal.devices.ComputeSpec;
import roadcast.training.internal.devices.MachineShare;
import roadcast.training.internal.jobs.PartContext;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.loop.TrainingLoop;
import roadcast.training.internal.pipeline.NewCovariates;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.StitchedModel;
import roadcast.training.internal.settings.Settings;
import roadcast.training.internal.settings.SettingsTree;

/** What every registered model must do. */
class ModelContractTest {
  private static final int ORIGIN = 200;

  /** Networks whose defaults take seconds even on six nodes. One test still runs those. */
  private static final Map<String, String> NARROW =
      Map.ofEntries(
          Map.entry(
              "graph-wavenet",
              "blocks: 1, residual: 12, gated: 12, skip: 24, head: 32, dropout: 0"),
          Map.entry(
              "staeformer",
              "embedding: 4, adaptive: 4, layers: 1, heads: 2, feed_forward: 16, dropout: 0"),
          Map.entry("dcrnn", "units: [24]"),
          Map.entry("roadnet", "width: 48, blocks: 2, recent_days: true, examples: 0"),
          Map.entry("ensemble", "members: [{type: stid, embedding: 2, blocks: 0}, ar]"),
          Map.entry("c-cnn-lstm", "filters: [4, 8], dense: 8, units: [8]"),
          Map.entry(
              "c-cnn-lstm-da",
              "filters: [4], dense: 8, units: [8], autoencoders: {pretrain_epochs: 1}"),
          Map.entry("mlp", "units: [64], dropout: 0"),
          Map.entry("dbn", "units: [64, 32], dropout: 0, pretrain_epochs: 1"),
          Map.entry("lstm", "units: [48], dropout: 0"),
          Map.entry("cnn", "filters: [4, 8], units: [64], dropout: 0"),
          Map.entry("cnn-lstm", "filters: [8], units: [48], dropout: 0"));

  @TempDir private Path folder;
  private int runs;

  /** All but those that other tests register in order to misbehave. */
  static Stream<String> models() {
    return Registry.models().names().stream().filter(name -> !name.startsWith("test-"));
  }

  static Stream<String> networks() {
    // An ensemble weighs its members on validation, and its members are tested here on their own.
    return models().filter(ModelContractTest::isNetwork).filter(name -> !name.equals("ensemble"));
  }

  static Stream<String> readersOfCovariates() {
    return Stream.of("roadnet", "median-ar");
  }

  static Stream<Arguments> modelsAndPartitioners() {
    return models()
        .flatMap(
            model ->
                Registry.partitioners().names().stream()
                    .map(method -> Arguments.of(model, method)));
  }

  private static String narrow(String model) {
    return "model={type: " + model + ", " + NARROW.getOrDefault(model, "") + "}";
  }

  private static boolean isNetwork(String model) {
    return Registry.models().find(model, "test").defaults().trainingDefaults().isPresent();
  }

  @ParameterizedTest
  @MethodSource("models")
  void theTestPartChangesNoParameter(String model) throws IOException {
    Town altered =
        Town.SMALL.with((node, step, value) -> step >= Town.VALIDATION_END ? step % 9 + 1 : value);
    Run usual = train(Town.SMALL, model);
    Run other = train(altered, model);
    assertThat(stored(other)).isEqualTo(stored(usual));
    assertThat(other.validation()).isEqualTo(usual.validation());
    assertThat(other.test()).isNotEqualTo(usual.test());
  }

  /** With one epoch, validation has nothing to choose. */
  @ParameterizedTest
  @MethodSource("networks")
  void theValidationPartChangesNothingThatANetworkLearns(String model) throws IOException {
    Town altered =
        Town.SMALL.with(
            (node, step, value) -> step >= Town.TRAINING_END ? step * (node + 1) % 9 + 1 : value);
    Run usual = train(Town.SMALL, model, "training.epochs=1");
    Run other = train(altered, model, "training.epochs=1");
    assertThat(stored(other)).isEqualTo(stored(usual));
    assertThat(other.validation()).isNotEqualTo(usual.validation());
  }

  @ParameterizedTest
  @MethodSource("models")
  void readingsFromAnOriginOnChangeNoForecastMadeThere(String model) {
    Run run = train(Town.SMALL, model);
    // The second origin lies in a gap, which a later reading must not fill.
    for (int origin : new int[] {ORIGIN, 152}) {
      Town altered = Town.SMALL.with((node, step, value) -> step >= origin ? 5 : value);
      assertThat(forecast(run, altered, origin)).isEqualTo(forecast(run, Town.SMALL, origin));
      assertThat(firstOfABatch(run, altered, origin))
          .isEqualTo(firstOfABatch(run, Town.SMALL, origin));
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void aPastCovariateFromAnOriginOnChangesNoForecastMadeThere(String model) throws IOException {
    Path file =
        Town.covariate(folder.resolve("rain.csv"), "rain", Town.STEPS, ModelContractTest::rain);
    Town town = Town.SMALL.with((node, step, value) -> value + 4 * rain(step - 1));
    Run run = train(town, model, "covariates.past='" + file + "'", "training.epochs=1");
    List<Float> alone = forecast(run, town, ORIGIN);
    List<Float> batched = firstOfABatch(run, town, ORIGIN);

    Town.covariate(file, "rain", Town.STEPS, step -> step >= ORIGIN ? 9 : rain(step));
    assertThat(forecast(run, town, ORIGIN)).isEqualTo(alone);
    assertThat(firstOfABatch(run, town, ORIGIN)).isEqualTo(batched);

    // The step before does reach a model that reads them, so the above could have failed.
    Town.covariate(file, "rain", Town.STEPS, step -> step >= ORIGIN - 1 ? 9 : rain(step));
    boolean reads = Settings.of(StoredRun.open(run.folder()).settings()).readsCovariates();
    assertThat(firstOfABatch(run, town, ORIGIN).equals(batched)).isEqualTo(!reads);
  }

  private static int rain(int step) {
    return new SplittableRandom(step).nextInt(4);
  }

  @ParameterizedTest
  @MethodSource("readersOfCovariates")
  void roadworksAndAHolidayMoveTheForecastTheirWay(String model) throws IOException {
    Timeline timeline = Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(6));
    SplittableRandom random = new SplittableRandom(3);
    StringBuilder flows = new StringBuilder("time,a,b\n");
    StringBuilder works = new StringBuilder("start,end,node\n");
    StringBuilder holidays = new StringBuilder();
    boolean holiday = false;
    for (int step = 0; step < 800; step++) {
      LocalDateTime time = timeline.time(step);
      holiday = step % 4 == 0 ? random.nextInt(6) == 0 : holiday;
      holidays.append(holiday && step % 4 == 0 ? time.toLocalDate() + "\n" : "");
      flows.append(time);
      for (String node : List.of("a", "b")) {
        boolean closed = random.nextInt(6) == 0;
        works.append(closed ? time + "," + timeline.time(step + 1L) + "," + node + "\n" : "");
        flows.append("," + (100 + random.nextInt(5) - (holiday ? 30 : 0) - (closed ? 50 : 0)));
      }
      flows.append("\n");
    }
    Path values = Files.writeString(folder.resolve("flows.csv"), flows);
    Path known = Files.writeString(folder.resolve("works.csv"), works);
    Path days = Files.writeString(folder.resolve("holidays.txt"), holidays);
    Run run =
        Experiment.of(
                "model.type=" + model, "window=2", "horizon=1", "training={epochs: 6, batch: 32}")
            .with("covariates={known: '" + known + "', holidays: '" + days + "'}")
            .values(values)
            .device("cpu")
            .workers(1)
            .threads(1)
            .train(folder.resolve("run"));
    try (TrainedModel trained = TrainedModel.load(run.folder())) {
      Readings readings = trained.read(values, Listener.SILENT);
      LocalDateTime next = timeline.time(800);
      double usual = trained.forecast(readings).at("a", 1);
      Files.writeString(known, works.toString() + next + ",,a\n");
      trained.readCovariates(Listener.SILENT);
      assertThat(trained.forecast(readings).at("a", 1) - usual).isBetween(-65.0, -35.0);
      Files.writeString(known, works.toString() + next + ",,b\n");
      Files.writeString(days, holidays.toString() + next.toLocalDate());
      trained.readCovariates(Listener.SILENT, "covariates.holidays='" + days + "'");
      assertThat(trained.forecast(readings).at("a", 1) - usual).isBetween(-40.0, -20.0);
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void savedAndLoadedItForecastsTheSame(String model) {
    // A loaded model has this many threads, and their number can change the last bit.
    int threads = MachineShare.defaultThreads();
    Run run =
        Town.SMALL
            .experiment(folder, "model.type=" + model, "partition.method=none", "training.epochs=1")
            .threads(threads)
            .train(folder.resolve("run"));
    Settings settings = Settings.of(StoredRun.open(run.folder()).settings());
    long seed = Seeds.derive(settings.seed(), 0);
    Optional<Trainer> trainer =
        Optional.ofNullable(settings.training())
            .map(how -> new TrainingLoop(how, 0, seed, new NoCheckpoints(), Listener.SILENT));
    Predictions fitted;
    try (Compute compute = new Compute(threads, Compute.KernelKind.FUSED)) {
      FitContext context = context(settings, Town.NODES, seed, trainer, compute);
      try (Forecaster forecaster = settings.model().spec().fit(context)) {
        fitted =
            LookbackForecaster.forecast(forecaster, Lookback.of(context, 180), Town.HORIZON)
                .point();
      }
    }
    assertThat(forecast(run, Town.SMALL, 180)).isEqualTo(firstWindow(fitted));
  }

  @ParameterizedTest
  @MethodSource("models")
  void whatStandsUnderMissingReadingsChangesNothing(String model) throws IOException {
    Town low = Town.SMALL.with((node, step, value) -> Float.isNaN(value) ? -1 : value);
    Town high = Town.SMALL.with((node, step, value) -> Float.isNaN(value) ? 9999 : value);
    Run one = train(low, model, "data.missing=[-1]");
    Run other = train(high, model, "data.missing=[9999]");
    assertThat(stored(other)).isEqualTo(stored(one));
    assertThat(other.test()).isEqualTo(one.test());
  }

  @ParameterizedTest
  @MethodSource("networks")
  void missingTargetsAndAHalosTargetsGiveNeitherLossNorGradient(String model) {
    // Example 0 has the first targets, which only the last two nodes, a halo, observe.
    int owned = Town.NODES - 2;
    Town town =
        Town.SMALL.with(
            (node, step, value) -> node < owned && step >= 12 && step < 15 ? Float.NaN : value);
    Settings settings = Settings.of(SettingsTree.overrides(town.settings(folder, narrow(model))));
    List<Double> sizes = new ArrayList<>();
    Trainer probe =
        new Trainer() {
          @Override
          public TrainingSettings settings() {
            return requireNonNull(settings.training());
          }

          @Override
          public void pretrain(String name, Trainable network, int epochs) {}

          @Override
          public void train(Trainable network) {
            for (int example : new int[] {0, 20}) {
              sizes.add(network.gradient(0, new int[] {example}, new SplittableRandom(0)));
              sizes.add(network.gradientNorm());
            }
          }
        };
    try (Compute compute = new Compute(1, Compute.KernelKind.FUSED)) {
      settings.model().spec().fit(context(settings, owned, 0, Optional.of(probe), compute)).close();
    }
    assertThat(sizes.subList(0, 2)).allSatisfy(size -> assertThat(size).isZero());
    assertThat(sizes.subList(2, 4)).allSatisfy(size -> assertThat(size).isPositive());
  }

  @ParameterizedTest
  @MethodSource("networks")
  void aNetworkOverfitsATinySet(String model) {
    // Four origins of noise, so that only memory helps. For a seasonal model they end a day.
    boolean seasonal = List.of("stid", "roadnet").contains(model) || model.startsWith("c-cnn-lstm");
    SplittableRandom random = new SplittableRandom(1);
    Town noise = Town.SMALL.with((node, step, value) -> (float) random.nextDouble(20, 80));
    Heard heard = new Heard();
    noise
        .experiment(
            folder,
            narrow(model),
            seasonal ? "split=[1d, 2h, 0]" : "split=[9h, 2h, 0]",
            seasonal ? "window=42" : "window=12",
            // DCRNN has no weights of a node's own, and so takes longer.
            "training.epochs=" + (model.equals("dcrnn") ? 400 : 150),
            "training={patience: 0, schedule: one-cycle, learning_rate: 0.01}")
        .listener(heard)
        .train(folder.resolve("run"));
    assertThat(heard.epochs.get(heard.epochs.size() - 1).loss())
        .isLessThan(heard.epochs.get(0).loss() / 10);
  }

  @ParameterizedTest
  @MethodSource("models")
  void constantAndWhollyMissingSensorsGiveFiniteForecasts(String model) {
    Town some =
        Town.SMALL.with((node, step, value) -> node == 0 ? 50 : node == 1 ? Float.NaN : value);
    requireFinite(some, model);
    requireFinite(some, model, "partition={method: random, parts: " + Town.NODES + "}");
    requireFinite(Town.SMALL.with((node, step, value) -> 50), model);
    requireFinite(Town.SMALL.with((node, step, value) -> 0), model);
  }

  @ParameterizedTest
  @MethodSource("models")
  void graphsWithoutEdgesAndDirectedOnesGiveFiniteForecasts(String model) {
    requireFinite(Town.SMALL.with(RoadGraph.builder(Town.NODES).build()), model);
    RoadGraph oneWay = RoadGraph.builder(Town.NODES).add(0, 1, 1).add(1, 2, 1).add(4, 3, 1).build();
    requireFinite(Town.SMALL.with(oneWay), model);
  }

  @ParameterizedTest
  @MethodSource("models")
  void aHaloAndAShortWindowGiveFiniteForecasts(String model) {
    requireFinite(Town.SMALL, model, "partition={method: metis, parts: 2, halo: 1}");
    requireFinite(Town.SMALL, model, "window=1");
  }

  @ParameterizedTest
  @MethodSource("models")
  void theSameSeedAndThreadsGiveTheSameModel(String model) throws IOException {
    Experiment experiment = Town.SMALL.experiment(folder, narrow(model)).threads(2);
    List<String> first = stored(experiment.train(folder.resolve("first")));
    assertThat(stored(experiment.train(folder.resolve("again")))).isEqualTo(first);
    if (isNetwork(model)) {
      assertThat(stored(experiment.with("seed=1").train(folder.resolve("other"))))
          .isNotEqualTo(first);
    }
  }

  @ParameterizedTest
  @MethodSource("modelsAndPartitioners")
  void anyModelGoesWithAnyPartitioner(String model, String method) throws IOException {
    JsonNode keys = Mappers.JSON.valueToTree(Registry.partitioners().find(method, "").defaults());
    List<String> settings =
        new ArrayList<>(List.of("partition.method=" + method, "training.epochs=1"));
    if (keys.has("parts")) {
      settings.add("partition.parts=2");
    }
    if (keys.has("file")) {
      Path file = Files.writeString(folder.resolve("parts.txt"), "0\n0\n1\n1\n1\n0\n");
      settings.add("partition.file='" + file + "'");
    }
    requireFinite(Town.SMALL, model, settings.toArray(String[]::new));
  }

  private Run train(Town town, String model, String... overrides) {
    return town.experiment(folder, narrow(model))
        .with(overrides)
        .train(folder.resolve("run-" + runs++));
  }

  private void requireFinite(Town town, String model, String... overrides) {
    Run run = train(town, model, overrides);
    assertThat(run.validation().all().mae()).isFinite();
    assertThat(forecast(run, town, ORIGIN)).allMatch(Float::isFinite);
  }

  /** The digest of each part's stored model. */
  private static List<String> stored(Run run) throws IOException {
    List<String> digests = new ArrayList<>();
    try (Stream<Path> files = Files.walk(run.folder())) {
      for (Path file : files.filter(path -> path.toString().endsWith(".model")).sorted().toList()) {
        digests.add(ContentHash.of(Files.readAllBytes(file)));
      }
    }
    assertThat(digests).isNotEmpty();
    return digests;
  }

  private static List<Float> forecast(Run run, Town town, int origin) {
    Readings readings = town.readings();
    List<Float> values = new ArrayList<>();
    try (TrainedModel model = TrainedModel.load(run.folder())) {
      Forecast forecast = model.forecast(readings, readings.timeline().time(origin));
      for (String node : readings.nodes()) {
        for (int step = 1; step <= Town.HORIZON; step++) {
          values.add((float) forecast.at(node, step));
        }
      }
    }
    return values;
  }

  /** As scoring makes it: from uncut readings, beside windows that reach past the origin. */
  private static List<Float> firstOfABatch(Run run, Town town, int origin) {
    StoredRun stored = StoredRun.open(run.folder());
    Covariates covariates =
        new NewCovariates(
                stored.plan(),
                stored.covariates(),
                stored.settings(),
                SettingsTree.EMPTY,
                Listener.SILENT)
            .forScoring(town.readings(), false, 0, Town.STEPS);
    try (StitchedModel model =
        StitchedModel.of(
            stored, Settings.of(stored.settings()), covariates, ComputeSpec.onCpu(1, 1))) {
      return firstWindow(model.predict(town.readings(), new int[] {origin, origin + 5}));
    }
  }

  private static List<Float> firstWindow(Predictions predictions) {
    return IntStream.range(0, Town.NODES * Town.HORIZON)
        .mapToObj(at -> predictions.get(at / Town.HORIZON, 0, at % Town.HORIZON))
        .toList();
  }

  private static FitContext context(
      Settings settings, int owned, long seed, Optional<Trainer> trainer, Compute compute) {
    PreparedData prepared = PreparedData.of(settings, ResourceRequest.DEFAULTS, Listener.SILENT);
    return new PartContext(
        prepared.dataset().readings().slice(0, Town.VALIDATION_END),
        Covariates.NONE,
        Town.TRAINING_END,
        owned,
        prepared.graph(),
        DailyProfile.of(prepared.training()),
        prepared.congestion(),
        1,
        true,
        settings,
        seed,
        trainer,
        compute,
        Listener.SILENT,
        Optional.empty());
  }
}
