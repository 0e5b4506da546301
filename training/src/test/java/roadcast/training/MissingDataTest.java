package roadcast.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.datasets.Readings;

/** Whole parts and whole nodes that are not there are named. */
class MissingDataTest {
  @TempDir Path folder;
  private final Heard heard = new Heard();

  private Run train(Town town) {
    return town.experiment(folder, "model.type=last-value", "training=null")
        .listener(heard)
        .train(folder.resolve("run"));
  }

  @ParameterizedTest
  @CsvSource({
    "validation, " + Town.TRAINING_END + ", " + Town.VALIDATION_END,
    "test, " + Town.VALIDATION_END + ", " + Town.STEPS
  })
  void aPartWithoutReadingsGetsAWarning(String part, int from, int to) {
    train(Town.SMALL.with((node, step, value) -> step >= from && step < to ? Float.NaN : value));
    assertThat(heard.warnings)
        .singleElement()
        .asString()
        .contains("The " + part + " period", "no reading");
  }

  @Test
  void aForecastListsUnknownAndAbsentNodes() {
    Readings own = Town.SMALL.readings();
    List<String> renamed = new ArrayList<>(own.nodes());
    String absent = renamed.set(1, "new");
    try (TrainedModel model = TrainedModel.load(train(Town.SMALL).folder())) {
      Forecast forecast =
          model.forecast(Readings.of(own.timeline(), renamed, new float[12][Town.NODES]));
      assertThat(forecast.unknownNodes()).containsExactly("new");
      assertThat(forecast.absentNodes()).containsExactly(absent);
      assertThat(forecast.lastObserved(absent)).isEmpty();
    }
  }
}
