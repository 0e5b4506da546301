package roadcast.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.benchmarks.Benchmark;
import roadcast.benchmarks.Report;
import roadcast.benchmarks.Sweep;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.serving.internal.feed.FeedRows;
import roadcast.serving.internal.service.CurrentForecast;
import roadcast.serving.internal.service.ForecastService;
import roadcast.serving.internal.service.ServeOptions;
import roadcast.training.Experiment;
import roadcast.training.Leaderboard;
import roadcast.training.Listener;
import roadcast.training.PointForecast;
import roadcast.training.Run;
import roadcast.training.TrainedModel;
import roadcast.training.UpdateSummary;
import roadcast.training.internal.Mappers;
import roadcast.training.internal.Registry;
import roadcast.training.internal.run.ServiceFacts;
import roadcast.training.internal.run.StoredRun;

/** What each release stored still works, in another folder than the one that it was made in. */
class FixturesTest {
  @TempDir private Path folder;
  private final Trained trained = new Trained();

  static List<Fixture> datasets() throws IOException {
    return Fixture.all(Fixture.DATASETS);
  }

  static List<Fixture> runs() throws IOException {
    return Fixture.all("run-");
  }

  static List<Fixture> ensembles() throws IOException {
    return Fixture.all("run-ensemble");
  }

  static List<Fixture> updates() throws IOException {
    return Fixture.all("update");
  }

  static List<Fixture> services() throws IOException {
    return Fixture.all("service");
  }

  static List<Fixture> baselines() throws IOException {
    return Fixture.all("sweep+baseline");
  }

  static List<Fixture> stoppedRuns() throws IOException {
    return Fixture.all("stopped-");
  }

  static List<Fixture> sweeps() throws IOException {
    return Fixture.all("sweep");
  }

  static List<Fixture> benchmarks() throws IOException {
    return Fixture.all("benchmark");
  }

  static List<Fixture> communities() throws IOException {
    return Fixture.all("communities");
  }

  @Test
  void everyModelHasAStoredRun() throws IOException {
    assertThat(runs())
        .as("CONTRIBUTING.md has the command that adds a fixture")
        .map(Fixture::name)
        .containsAll(Registry.models().names().stream().map(type -> "run-" + type).toList());
  }

  @ParameterizedTest
  @MethodSource("datasets")
  void aDatasetHoldsEveryValue(Fixture fixture) throws IOException {
    FixtureWorkspace copy = fixture.open(folder);
    for (String file : List.of("town.arrow", "features.arrow")) {
      assertThat(DatasetText.of(copy.path(file)))
          .containsAll(copy.read("expected/" + file + ".txt").lines().toList());
    }
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aRunForecastsAndScoresAsItDid(Fixture fixture) throws IOException {
    FixtureWorkspace copy = fixture.open(folder);
    String data = "@" + copy.read("expected/data");
    JsonNode metrics = json(copy.read("stored/metrics.json"));

    Agreement.ofCsv(
        copy.runWithCovariates(Fixture.FORECAST + data), copy.read("expected/forecast.csv"));
    JsonNode scores = json(copy.runWithCovariates("evaluate @stored --json data.values=" + data));
    Agreement.ofJson(scores, metrics.get("test"), "test");

    Run run = Report.train(copy.experiment().listener(trained), copy.stored());
    assertThat(trained.fits()).isZero();
    assertThat(copy.path("stored/report.html")).isNotEmptyFile();
    requireScores(run, metrics);
  }

  /** The service keeps only the latest steps, and is sent them twice and out of order. */
  @ParameterizedTest
  @MethodSource("runs")
  void aRunIsServedExactlyAsItForecasts(Fixture fixture) throws IOException {
    FixtureWorkspace copy = fixture.open(folder);
    Path data = copy.path(copy.read("expected/data"));
    JsonNode expected =
        json(copy.runWithCovariates("forecast @stored --level 90 --json --values " + data));
    Readings readings;
    try (TrainedModel model = TrainedModel.load(copy.stored())) {
      readings = model.read(data, Listener.SILENT);
    }
    ServeOptions options = new ServeOptions(copy.stored(), null, copy.covariates(), "cpu");
    int end = readings.steps();

    try (ForecastService service =
        new ForecastService(options, Clock.systemUTC(), Listener.SILENT, alert -> {})) {
      for (Readings piece :
          List.of(readings.slice(end - 1, end), readings, readings.slice(end - 3, end - 1))) {
        FeedRows rows = new FeedRows();
        rows.addAll(piece, true);
        service.take(rows, List.of());
      }
      CurrentForecast.Query query =
          new CurrentForecast.Query(List.of(), List.of(90.0), PointForecast.MEDIAN);
      assertThat(Mappers.JSON.readTree(service.forecast().json(query))).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("ensembles")
  void aRunIsUpdatedFromItsWeights(Fixture fixture) throws IOException {
    FixtureWorkspace copy = fixture.open(folder);
    Experiment newer = Experiment.of().values(copy.path("town.arrow")).device("cpu").threads(1);

    UpdateSummary summary = newer.update(copy.stored(), copy.path("new")).update().orElseThrow();

    UpdateSummary.Errors errors = summary.targets().get(0);
    assertThat(summary.warmParts()).isEqualTo(1);
    assertThat(errors.after().all().mae()).isLessThan(errors.before().all().mae());
  }

  @ParameterizedTest
  @MethodSource("updates")
  void anUpdateIsNotRepeatedAndNeedsNoOtherReadings(Fixture fixture) throws IOException {
    FixtureWorkspace copy = fixture.open(folder);
    Agreement.ofCsv(copy.run(Fixture.FORECAST + "@town.arrow"), copy.read("expected/forecast.csv"));

    UpdateSummary summary = copy.update(trained).update().orElseThrow();
    assertThat(trained.fits()).isZero();
    Agreement.ofJson(
        json(Mappers.line(summary)), json(copy.read("expected/update.json")), "update");

    Files.delete(copy.path("town.arrow"));
    JsonNode metrics = json(copy.read("stored/metrics.json"));
    Agreement.ofJson(json(copy.run("evaluate @stored --json")), metrics.get("test"), "test");
  }

  @ParameterizedTest
  @MethodSource("services")
  void aServiceStartsAgainWhereItStopped(Fixture fixture) throws IOException, InterruptedException {
    FixtureWorkspace copy = fixture.open(folder);
    try (FixtureService service = new FixtureService(copy, trained)) {
      for (Map.Entry<String, String> answer : FixtureService.ANSWERS.entrySet()) {
        String route = answer.getValue();
        Agreement.ofJson(json(service.get(route)), json(copy.read(answer.getKey())), route);
      }
    }
    assertThat(trained.warnings()).isEmpty();

    ServiceFacts facts = StoredRun.open(copy.stored()).serviceFacts();
    assertThat(facts.neighbours().edges()).isPositive();
    assertThat(facts.coordinates())
        .isNotEmpty()
        .isEqualTo(ArrowStore.read(copy.path("town.arrow")).coordinates());
  }

  @ParameterizedTest
  @MethodSource("baselines")
  void aSweepKeepsItsBaseline(Fixture fixture) throws IOException {
    FixtureWorkspace copy = fixture.open(folder);
    String record = copy.read("stored/trials/baseline/baseline.json");

    Sweep.Result result = Sweep.run(copy.experiment(), copy.stored());

    // The record has the time of the fit, which no repeat would match.
    Agreement.ofJson(
        json(copy.read("stored/trials/baseline/baseline.json")), json(record), "baseline");
    Agreement.ofJson(
        json(Mappers.line(result.gain())), json(copy.read("expected/gain.json")), "gain");
  }

  @ParameterizedTest
  @MethodSource("stoppedRuns")
  void aStoppedRunGoesOnToTheScoresOfAnUndisturbedOne(Fixture fixture) throws IOException {
    FixtureWorkspace copy = fixture.open(folder);
    Run run = copy.experiment().listener(trained).train(copy.stored());
    assertThat(trained.warnings()).isEmpty();
    assertThat(trained.epochs()).isEqualTo(copy.read("expected/epochs.txt").lines().toList());
    requireScores(run, json(copy.read("expected/metrics.json")));
  }

  @ParameterizedTest
  @MethodSource("sweeps")
  void aSweepOpensAndGrowsWithoutRepeatingATrial(Fixture fixture) throws IOException {
    FixtureWorkspace copy = fixture.open(folder);
    Experiment experiment = copy.experiment().listener(trained);
    String stored = copy.read("stored/trials.csv");
    List<Map<String, String>> before = Agreement.rows(stored);
    copy.run("inspect @stored/best.yaml data.values=@town.arrow");

    // Each row has the times of its fit, which no repeat would match.
    Files.delete(copy.path("stored/trials.csv"));
    Path winner = folder.relativize(Sweep.run(experiment, copy.stored()).run());
    Agreement.ofCsv(copy.read("stored/trials.csv"), stored);
    Agreement.ofCsv(
        copy.run(Fixture.FORECAST.replace("stored", winner.toString()) + "@town.arrow"),
        copy.read("expected/forecast.csv"));

    int budget = 2 * before.size();
    Leaderboard board = Sweep.run(experiment.with("sweep.trials=" + budget), copy.stored()).board();
    assertThat(trained.warnings()).isEmpty();
    assertThat(board.trials())
        .hasSize(budget)
        .allMatch(trial -> Double.isFinite(trial.score()))
        .map(Leaderboard.Entry::values)
        .doesNotHaveDuplicates();
    Map<String, Map<String, String>> after =
        Agreement.rows(copy.read("stored/trials.csv")).stream()
            .collect(Collectors.toMap(row -> row.get("trial"), row -> row));
    int resumed = 0;
    for (Map<String, String> was : before) {
      Map<String, String> now = after.get(was.get("trial"));
      if (was.get("status").equals("paused") && !now.get("epochs").equals(was.get("epochs"))) {
        assertThat(Integer.parseInt(now.get("epochs")))
            .isGreaterThan(Integer.parseInt(was.get("epochs")));
        resumed++;
      } else {
        Agreement.ofRow(now, was);
      }
    }
    assertThat(resumed).as("paused trials that went on").isPositive();
  }

  @ParameterizedTest
  @MethodSource("benchmarks")
  void aBenchmarkResumesWithoutFitting(Fixture fixture) throws IOException {
    FixtureWorkspace copy = fixture.open(folder);
    // Later releases have added columns.
    List<String> key =
        new ArrayList<>(Agreement.rows(copy.read("stored/results.csv")).get(0).keySet());
    key.remove("value");
    Map<String, Map<String, String>> before = figures(copy, key);
    Files.delete(copy.path("stored/results.csv"));

    Benchmark.Result result = Benchmark.run(copy.experiment().listener(trained), copy.stored());
    assertThat(result.succeeded()).isTrue();
    assertThat(trained.fits()).isZero();
    assertThat(before).isNotEmpty();
    Map<String, Map<String, String>> after = figures(copy, key);
    before.forEach((name, row) -> Agreement.ofRow(after.get(name), row));
  }

  /** Less the time of a forecast, which is measured again if the scores' file has a new format. */
  private static Map<String, Map<String, String>> figures(FixtureWorkspace copy, List<String> key)
      throws IOException {
    return Agreement.rows(copy.read("stored/results.csv")).stream()
        .filter(row -> !row.get("metric").equals("forecast_ms"))
        .collect(
            Collectors.toMap(row -> key.stream().map(row::get).toList().toString(), row -> row));
  }

  @ParameterizedTest
  @MethodSource("communities")
  void communitiesEstimateAsTheyDid(Fixture fixture) throws IOException {
    FixtureWorkspace copy = fixture.open(folder);
    Agreement.ofCsv(copy.run(Fixture.ESTIMATE), copy.read("expected/estimates.csv"));
  }

  private static void requireScores(Run run, JsonNode metrics) throws IOException {
    Agreement.ofJson(json(Mappers.line(run.validation())), metrics.get("validation"), "validation");
    Agreement.ofJson(json(Mappers.line(run.test().orElseThrow())), metrics.get("test"), "test");
  }

  private static JsonNode json(String text) throws IOException {
    return Mappers.JSON.readTree(text);
  }
}
