package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roadcast.training.Experiment;
import roadcast.training.Listener;
import roadcast.training.Run;
import roadcast.training.TrainedModel;

/** Benchmarks and sweeps on twenty days of one counter, whose count a fair raises by 40. */
class CovariateComparisonsTest {
  @TempDir private Path folder;
  private final List<String> heard = new CopyOnWriteArrayList<>();
  private Path fairs;
  private Path noise;
  private Path out;

  @BeforeEach
  void write() throws IOException {
    SplittableRandom random = new SplittableRandom(0);
    StringBuilder counts = new StringBuilder("time,a\n");
    StringBuilder open = new StringBuilder("time,fair\n");
    StringBuilder other = new StringBuilder("time,dice\n");
    for (int hour = 0; hour < 480; hour++) {
      LocalDateTime time = LocalDateTime.of(2024, 4, 13, 0, 0).plusHours(hour);
      int fair = random.nextInt(5) == 0 ? 1 : 0;
      counts.append(time + "," + (100 + 40 * fair + random.nextInt(3)) + "\n");
      open.append(time + "," + fair + "\n");
      other.append(time + "," + random.nextInt(6) + "\n");
    }
    Files.writeString(folder.resolve("counts.csv"), counts);
    fairs = Files.writeString(folder.resolve("fairs.csv"), open);
    noise = Files.writeString(folder.resolve("noise.csv"), other);
    out = folder.resolve("out");
  }

  private Experiment experiment(String... settings) {
    Listener listener =
        new Listener() {
          @Override
          public void note(String message) {
            heard.add(message);
          }

          @Override
          public void warning(String message) {
            heard.add(message);
          }
        };
    return Experiment.of(settings)
        .values(folder.resolve("counts.csv"))
        .with("horizon=2")
        .executor("local")
        .workers(1)
        .threads(1)
        .listener(listener);
  }

  @Test
  void aModelMayHaveItsOwnCovariatesAndAllAreScoredOnTheSameHolidays() throws IOException {
    Experiment two =
        experiment(
            "models.last.model.type=last-value",
            "models.told={model: {type: median-ar}, covariates: {known: '" + fairs + "'}}");
    Benchmark.Result result = Benchmark.run(two, out);
    assertThat(result.models().get(1).test().mae()).isLessThan(2);
    assertThat(out.resolve("results.csv")).content().doesNotContain("holiday");

    heard.clear();
    Benchmark.run(
        two.with("models.off={model: {type: median-ar}, covariates: {holidays: de-nw}}"), out);
    // The first of May has 24 targets at each step.
    assertThat(out.resolve("results.csv"))
        .content()
        .contains(
            "last,0,holiday,1,count,24,all,\n",
            "told,0,holiday,all,count,48,all,\n",
            "off,0,holiday,2,count,24,all,\n");
    assertThat(out.resolve("report.html")).content().contains("Holiday", "2024-05-01");
    assertThat(heard).contains("Scoring 'last'.", "Scoring 'told'.", "Fitting 'off'.");

    Files.writeString(fairs, Files.readString(fairs).replaceFirst(",0", ",1"));
    assertThatThrownBy(() -> Benchmark.run(two, out))
        .hasMessageContaining("for 'told', covariates.known was");
  }

  @Test
  void covariatesInTheReadingsFolderAreNoReadingsForAnyModelOrTrial() throws IOException {
    Path data = Files.createDirectory(folder.resolve("data"));
    Files.move(folder.resolve("counts.csv"), data.resolve("counts.csv"));
    fairs = Files.move(fairs, data.resolve("fairs.csv"));
    noise = Files.move(noise, data.resolve("noise.csv"));
    Experiment two =
        experiment(
                "covariates.past='" + noise + "'",
                "models.last={model: {type: last-value}, covariates: {past: null}}",
                "models.told={model: {type: median-ar}, covariates: {known: '" + fairs + "'}}")
            .values(data);
    assertThat(two.inspect().nodes()).isEqualTo(1);
    Benchmark.run(two, out);
    Run last = Run.open(out.resolve("runs/last/seed-0"));
    assertThat(last.evaluation().score().scores()).isEqualTo(last.test().orElseThrow());
    Path newer = Files.copy(fairs, data.resolve("newer.csv"));
    try (TrainedModel told = TrainedModel.load(out.resolve("runs/told/seed-0"))) {
      told.readCovariates(Listener.SILENT, "covariates.known='" + newer + "'");
      assertThat(told.read(data, Listener.SILENT).nodes()).containsExactly("a");
    }

    Experiment search =
        experiment(
                "model.type=median-ar",
                "data.ignore=['" + newer + "']",
                "sweep={method: grid, space: {covariates.known: ['"
                    + noise
                    + "', '"
                    + fairs
                    + "']}}")
            .values(data.resolve("*.csv"));
    assertThat(Sweep.run(search, folder.resolve("search")).validation().all().mae()).isLessThan(2);
  }

  @Test
  void aKnownColumnThatCopiesTheReadingsIsNamed() {
    String both = "covariates.known='" + folder.resolve("counts.csv") + "'";
    assertThat(experiment(both).inspect().warnings())
        .anyMatch(warning -> warning.contains("the readings themselves"));
    assertThat(experiment("covariates.known='" + fairs + "'").inspect().warnings())
        .noneMatch(warning -> warning.contains("the readings themselves"));
  }

  @Test
  void sharedHolidaysAreAConditionEvenIfNoModelReadsThem() {
    Benchmark.run(experiment("models.last.model.type=last-value", "covariates.holidays=DE"), out);
    assertThat(out.resolve("results.csv")).content().contains("last,0,holiday,all,count,48,all,\n");
    assertThat(heard)
        .contains("The covariates are not read by 1 model ('last').")
        .noneMatch(message -> message.contains("no effect"));
  }

  @Test
  void aSweepFindsTheCovariateThatMattersAndRefusesChangedOnes() throws IOException {
    Experiment search =
        experiment(
            "model.type=median-ar",
            "covariates.past='" + noise + "'",
            "sweep={method: grid, space: {covariates.known: ['" + noise + "', '" + fairs + "']}}");
    Sweep.Result result = Sweep.run(search, out);
    assertThat(result.validation().all().mae()).isLessThan(2);
    assertThat(result.board().trials()).anyMatch(trial -> trial.score() > 5);
    assertThat(result.best()).content().contains("fairs.csv");

    Files.writeString(noise, Files.readString(noise).replaceFirst(",0", ",1"));
    assertThatThrownBy(() -> Sweep.run(search, out)).hasMessageContaining("covariates.past was");
  }
}
