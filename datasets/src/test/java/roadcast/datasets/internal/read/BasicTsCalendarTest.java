package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.ArrayFixtures.npy;

import java.util.List;
import org.junit.jupiter.api.Test;

class BasicTsCalendarTest extends TableTestBase {
  /** Three parts of one step each, twelve hours apart, with these shares of the day and days. */
  private List<String> warnings(String start, double... calendar) {
    write(
        "meta.json",
        "{\"shape\": [3, 1], \"frequency (minutes)\": 720, \"timestamps_description\": [\"time of day\", \"day of week\"]}");
    List<String> parts = List.of("train", "val", "test");
    for (int i = 0; i < parts.size(); i++) {
      write(parts.get(i) + "_data.npy", npy(new double[] {50 + 3 * i}, 1, 1));
      write(
          parts.get(i) + "_timestamps.npy",
          npy(new double[] {calendar[2 * i], calendar[2 * i + 1] / 7}, 1, 2));
    }
    return load(folder, "start=" + start).warnings();
  }

  @Test
  void theStartMustHaveTheStoredTimeAndDay() {
    double[] fromThursdayNoon = {0.5, 3, 0, 4, 0.5, 4};
    assertThat(warnings("2012-03-01T12:00", fromThursdayNoon)).isEmpty();
    assertThat(warnings("2012-03-01", fromThursdayNoon))
        .singleElement()
        .asString()
        .contains("time of day 12:00", "Check data.start");
    assertThat(warnings("2012-03-02T12:00", fromThursdayNoon))
        .singleElement()
        .asString()
        .contains("day of the week Thursday", "on Friday", "Check data.start");
  }

  @Test
  void laterStepsMustAgreeToo() {
    assertThat(warnings("2012-03-01", 0, 3, 0.5, 3, 0.5, 4))
        .singleElement()
        .asString()
        .contains("step 3", "skips");
    assertThat(warnings("2012-03-02", 0, 4, 0.5, 4, 0, 0))
        .singleElement()
        .asString()
        .contains("step 3", "Monday", "data.days");
  }

  @Test
  void daysThatStartAtZeroMayOnlyBeCounted() {
    assertThat(warnings("2016-07-01", 0, 0, 0.5, 0, 0, 1))
        .singleElement()
        .asString()
        .contains("data.start is a Friday", "only counts its days");
  }

  @Test
  void aDamagedCalendarLeavesTheReadings() {
    warnings("2012-03-01", 0, 3, 0.5, 3, 0, 4);
    write("val_timestamps.npy", "junk");
    DatasetLoader.Loaded loaded = load(folder, "start=2012-03-01");
    assertThat(series(loaded, 0)).containsExactly(50, 53, 56);
    assertWarned(loaded, "val_timestamps.npy", "data.start is not checked");
  }
}
