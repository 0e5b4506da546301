package roadcast.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.training.Experiment;
import roadcast.training.Listener;

class WeeklyWarningTest {
  private static final String LAST = "models.last.model.type=last-value";

  @TempDir Path folder;
  private final List<String> heard = new CopyOnWriteArrayList<>();

  /** On four weeks of counts at two nodes, whose weekends have the given share of the traffic. */
  private Benchmark.Result run(double weekend, String... models) throws IOException {
    StringBuilder csv = new StringBuilder("time,a,b\n");
    SplittableRandom random = new SplittableRandom(0);
    for (int step = 0; step < 28 * 8; step++) {
      double usual = (100 + 40 * (step % 8)) * (step / 8 % 7 >= 5 ? weekend : 1);
      csv.append(LocalDateTime.of(2024, 1, 1, 0, 0).plusHours(3L * step));
      random.ints(2, 0, 20).forEach(noise -> csv.append(',').append((int) usual + noise));
      csv.append('\n');
    }
    Listener listener =
        new Listener() {
          @Override
          public void warning(String message) {
            if (message.contains("weekly pattern")) {
              heard.add(message);
            }
          }
        };
    return Benchmark.run(
        Experiment.of(models)
            .values(Files.writeString(folder.resolve("counts.csv"), csv))
            .with("window=4", "horizon=2")
            .threads(1)
            .executor("local")
            .listener(listener),
        folder.resolve("out"));
  }

  @Test
  void warnsInTheOutputAndOnThePageAndNamesTheRemedy() throws IOException {
    Benchmark.Result result = run(0.5, LAST, "models.ar.model.type=ar");
    assertThat(heard).singleElement().asString().contains("median-ar", "model.weekly=true");
    assertThat(result.notes()).containsAll(heard);
    assertThat(Files.readString(result.report())).contains("has a weekly pattern");
  }

  @ParameterizedTest
  @ValueSource(strings = {"median-ar", "ar, weekly: auto", "historical-average, by_weekday: true"})
  void oneModelThatKnowsTheWeekdayIsEnough(String model) throws IOException {
    Benchmark.Result result = run(0.5, LAST, "models.other.model={type: " + model + "}");
    assertThat(result.succeeded()).isTrue();
    assertThat(heard).isEmpty();
  }

  @Test
  void aFaintPatternGivesNoWarning() throws IOException {
    assertThat(run(0.99, LAST).notes()).noneMatch(note -> note.contains("weekly pattern"));
    assertThat(heard).isEmpty();
  }
}
