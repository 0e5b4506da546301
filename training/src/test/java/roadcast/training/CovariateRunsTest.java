package roadcast.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.settings.CovariateSettings.Side;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.training.internal.jobs.ResourceRequest;
import roadcast.training.internal.pipeline.FitInput;
import roadcast.training.internal.pipeline.Pipeline;
import roadcast.training.internal.run.FitFolder;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.Settings;

/** The way of covariates through a run, and from new files into its forecasts. */
class CovariateRunsTest {
  private static final int ORIGIN = 200;
  private static final Readings READINGS = Town.SMALL.readings();
  private static final LocalDateTime AT = READINGS.timeline().time(ORIGIN);

  @TempDir private Path folder;
  private final Heard heard = new Heard();
  private Path holidays;
  private Path known;
  private Path past;

  @BeforeEach
  void write() throws IOException {
    holidays =
        Files.writeString(
            folder.resolve("holidays.txt"),
            READINGS.timeline().time(50).toLocalDate() + "\n" + AT.toLocalDate());
    known = Town.covariate(folder.resolve("known.csv"), "fair", Town.STEPS, step -> step % 7);
    past = Town.covariate(folder.resolve("past.csv"), "rain", Town.STEPS, step -> step % 5);
  }

  private Experiment experiment(String... overrides) {
    return Town.SMALL
        .experiment(
            folder,
            "model={type: roadnet, width: 8, blocks: 1}",
            set("holidays", holidays),
            set("known", known),
            set("past", past))
        .with(overrides)
        .listener(heard);
  }

  private static String set(String key, Path file) {
    return "covariates." + key + "='" + file + "'";
  }

  private double forecast(Run run, String... overrides) {
    heard.warnings.clear();
    try (TrainedModel model = TrainedModel.load(run.folder())) {
      model.readCovariates(heard, overrides);
      return model.forecast(READINGS, AT).at(READINGS.nodes().get(0), 1);
    }
  }

  @Test
  void jobsSeeCovariatesOnlyUpToTheEndOfValidation() {
    FitInput input =
        FitInput.load(
            Settings.of(Town.spec(experiment()).written()), ResourceRequest.DEFAULTS, heard);
    Pipeline pipeline = new Pipeline(input, new FitFolder(folder.resolve("fit")));
    pipeline.begin();
    pipeline.writeJobData();
    assertThat(ArrowStore.read(pipeline.fit().jobData(Side.PAST)).readings().steps())
        .isEqualTo(Town.VALIDATION_END);
    Covariates seen = pipeline.fit().jobCovariates();
    assertThat(
            seen.past()
                .get(0)
                .series(0, READINGS.timeline(), Town.VALIDATION_END - 1, Town.VALIDATION_END + 1))
        .containsExactly((Town.VALIDATION_END - 1) % 5, Float.NaN);
    assertThat(seen.isHoliday(AT.toLocalDate())).isTrue();
  }

  @Test
  void aRunIsOfTheirContentWhereverTheFilesAre() throws IOException {
    Run run = experiment().train(folder.resolve("run"));
    assertThat(heard.warnings)
        .noneMatch(warning -> warning.contains("covariates") || warning.contains(".csv"));
    assertThat(run.evaluation().score().scores()).isEqualTo(run.test().orElseThrow());
    Path moved =
        Files.writeString(folder.resolve("moved.csv"), Files.readString(past).replace(',', ';'));
    experiment(set("past", moved)).train(run.folder());
    assertThat(heard.notes).contains("This run is already complete.");

    Town.covariate(past, "rain", Town.STEPS, step -> step % 6);
    Files.writeString(holidays, AT.toLocalDate().toString());
    assertThatThrownBy(() -> experiment("covariates.known=null").train(run.folder()))
        .hasMessageContainingAll(
            "covariates.holidays was", "covariates.known was", "covariates.past was");
    assertThat(run.evaluation().listener(heard).score().scores())
        .isNotEqualTo(run.test().orElseThrow());
    assertThat(heard.warnings)
        .anyMatch(warning -> warning.startsWith("covariates.past: its content has changed"));
    Files.delete(past);
    assertThatThrownBy(() -> run.evaluation().score()).hasMessageContaining("covariates.past=FILE");
    assertThat(run.evaluation().with(set("past", moved)).score().scores())
        .isEqualTo(run.test().orElseThrow());
  }

  @Test
  void aForecastTakesNewFilesAndNamesWhatFallsShort() throws IOException {
    Run run = experiment("partition={method: metis, parts: 2}").train(folder.resolve("run"));
    double usual = forecast(run);
    assertThat(heard.warnings).isEmpty();
    Path ahead =
        Town.covariate(
            folder.resolve("ahead.csv"), "Fair", ORIGIN + Town.HORIZON, step -> step % 7);
    Path sofar = Town.covariate(folder.resolve("sofar.csv"), "rain", ORIGIN, step -> step % 5);
    for (Path file : List.of(holidays, known, past)) {
      Files.delete(file);
    }
    assertThat(forecast(run, set("known", ahead), set("past", sofar))).isEqualTo(usual);
    assertThat(heard.warnings).isEmpty();
    Files.writeString(holidays, AT.toLocalDate().plusDays(9).toString());
    assertThat(forecast(run, set("known", ahead), set("past", sofar), set("holidays", holidays)))
        .isNotEqualTo(usual);

    Town.covariate(ahead, "fair", ORIGIN + Town.HORIZON - 1, step -> step % 7);
    Town.covariate(sofar, "rain", ORIGIN - 2, step -> step % 5);
    forecast(run, set("known", ahead), set("past", sofar));
    assertThat(heard.warnings)
        .satisfiesExactly(
            first ->
                assertThat(first)
                    .contains("'fair' stops short of the horizon", AT.plusHours(1).toString()),
            second -> assertThat(second).contains("'rain' is stale"));

    assertThat(forecast(run)).isFinite();
    assertThat(heard.warnings).anyMatch(warning -> warning.contains("no longer there"));
    assertThatThrownBy(() -> forecast(run, set("known", sofar)))
        .hasMessageContaining("no column 'fair'");
  }

  @Test
  void aModelThatReadsNoneSaysSoAndIsTheSameRunWithoutThem() {
    Run run = experiment("model={type: last-value}").train(folder.resolve("run"));
    assertThat(heard.warnings)
        .contains(
            "covariates.past has no effect, since last-value reads no covariates.",
            "covariates.holidays has no effect, since last-value reads no covariates.");
    assertThat(StoredRun.open(run.folder()).plan().settings().keySet())
        .noneMatch(key -> key.startsWith("covariates"));
    forecast(run, set("known", known));
    assertThat(heard.warnings)
        .singleElement()
        .asString()
        .startsWith("covariates.known has no effect");
  }

  @Test
  void inspectSaysHowEachFileWasRead() {
    assertThat(experiment().inspect().understood())
        .anyMatch(
            fact ->
                fact.startsWith(past.toString()) && fact.contains("a series with a row every 30m"))
        .anyMatch(fact -> fact.startsWith(holidays.toString()) && fact.contains("2 holidays"));
    assertThatThrownBy(() -> experiment("covariates.holidays=de-xx").inspect())
        .hasMessageContaining("DE-NW");
  }
}
