package roadcast.datasets.internal.prepare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.settings.SplitSettings;

class SplitTest {
  private static final Timeline WEEKDAYS =
      Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(1), Timeline.Days.WEEKDAYS);

  private static Split cut(String entries, int steps) {
    return SplitSettings.parse(List.of(entries.split(" ", -1))).cut(WEEKDAYS, steps);
  }

  @ParameterizedTest
  @CsvSource({
    "0.6 0.2 0.2, 9792, 5875, 7833, 9792",
    "0.7 0.1 0.2, 10, 7, 8, 10",
    "0.8 0.2 0, 11, 8, 11, 11",
    "1w 2d 12h, 200, 120, 168, 180",
    "2d 1d 0, 100, 48, 72, 72"
  })
  void cutsAtTheFloorOfEachShareOrAfterEachLength(
      String entries, int steps, int training, int validation, int test) {
    assertThat(cut(entries, steps)).isEqualTo(new Split(training, validation, test));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "60 20 20",
        "0.8 0.2",
        "0.8 0 0.2",
        "1.2 -0.4 0.2",
        "2d 0.2 0.2",
        "9d 1d 1d",
        "1d 1d 5m"
      })
  void refusesAnImpossibleSplit(String entries) {
    assertThatThrownBy(() -> cut(entries, 100))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("split: ");
  }

  @Test
  void anOriginBelongsToThePartThatHoldsAllItsTargets() {
    Split split = new Split(60, 80, 100);
    assertThat(split.validation(12)).isEqualTo(new Split.Origins(60, 69));
    assertThat(split.test(12)).isEqualTo(new Split.Origins(80, 89));
    split.requireRoom("data", 40, 20);
    assertThatThrownBy(() -> split.requireRoom("data", 41, 20))
        .hasMessageContaining("training period has 60 and needs 61");
    assertThatThrownBy(() -> split.requireRoom("data", 1, 21))
        .hasMessageContaining("validation period has 20 and needs 21");
  }
}
