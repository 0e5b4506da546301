package roadcast.models.internal.lookback;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.FixedContext;

/** Each reading is its own step's number, so a value tells which steps it was made of. */
class RecentDaysTest {
  private static final LocalDateTime MONDAY = LocalDateTime.of(2024, 1, 1, 0, 0);

  private static Readings ramp(Duration interval, Timeline.Days days, int steps, int... gaps) {
    float[] series = new float[steps];
    for (int step = 0; step < steps; step++) {
      series[step] = step;
    }
    Arrays.stream(gaps).forEach(gap -> series[gap] = Float.NaN);
    return FixedContext.readings(Timeline.of(MONDAY, interval, days), new float[][] {series});
  }

  private static Readings hourly(int steps, int... gaps) {
    return ramp(Duration.ofHours(1), Timeline.Days.ALL, steps, gaps);
  }

  private static float[] at(Readings readings, int horizon, int step, Integer... holidays) {
    Set<LocalDate> days =
        Set.copyOf(Arrays.stream(holidays).map(MONDAY.toLocalDate()::plusDays).toList());
    Covariates covariates = new Covariates(days::contains, List.of(), List.of());
    return new RecentDays(readings, covariates, horizon, step, step + 1).of(0);
  }

  /** Step 1000 is on a Sunday, day 41, and step 1024 on a Monday. */
  @Test
  void theyAreYesterdayAndTheMediansOfLikeDaysAndOfFourWeeks() {
    // Weekends lie 1, 7, 8 and 14 days back, and working days 3 to 7 and 10 to 14.
    assertThat(at(hourly(1000), 24, 1000))
        .containsExactly(976, 1000 - 7.5f * 24, 1000 - 2.5f * 168);
    assertThat(at(hourly(1024), 24, 1024))
        .containsExactly(1000, 1024 - 8.5f * 24, 1024 - 2.5f * 168);
  }

  @Test
  void gapsAndHolidaysAreSkippedAndWhatCannotBeFormedIsMissing() {
    assertThat(at(hourly(1000, 976), 1, 1000)).containsExactly(952, 1000 - 8 * 24, 580);
    assertThat(at(hourly(1024), 1, 1024, 35)).containsExactly(1000, 1024 - 10 * 24, 1024 - 3 * 168);
    assertThat(at(hourly(30), 1, 30)).containsExactly(6, 6, Float.NaN);
    assertThat(at(hourly(5), 1, 5)).containsOnly(Float.NaN);
  }

  @Test
  void weekendsAndSundaysAreTheDaysLikeAHoliday() {
    int wednesday = 37 * 24 + 8;
    assertThat(at(hourly(wednesday), 1, wednesday, 37))
        .containsExactly(wednesday - 24, wednesday - 7 * 24, 34 * 24 + 8 - 1.5f * 168);
  }

  @Test
  void fiveMinuteStepsGiveMeansOfThreeAndAWeekOfWeekdaysHasFiveDays() {
    Readings readings = ramp(Duration.ofMinutes(5), Timeline.Days.WEEKDAYS, 7000);
    assertThat(at(readings, 12, 7000))
        .containsExactly(7001 - 288, 7001 - 5.5f * 288, 7001 - 2.5f * 1440);
  }

  /** The readings end at the origin, so one that is read from there on would throw. */
  @ParameterizedTest
  @CsvSource({"60, 24", "60, 25", "60, 200", "5, 286", "5, 287", "5, 288", "1440, 8"})
  void noValueOfAHorizonReadsItsOriginOrBeyondTheLookback(int minutes, int horizon) {
    int origin = 60 * 1440 / minutes + 1;
    Readings readings = ramp(Duration.ofMinutes(minutes), Timeline.Days.ALL, origin);
    Covariates holidays = new Covariates(day -> day.getDayOfYear() % 3 == 0, List.of(), List.of());
    int span = RecentDays.span(readings.timeline());
    float[] values =
        new RecentDays(readings, holidays, horizon, origin - span, origin + horizon).of(0);

    int lookback = RecentDays.lookback(readings.timeline(), horizon);
    Readings needed = readings.slice(origin - lookback, origin);
    assertThat(new RecentDays(needed, holidays, horizon, lookback - span, lookback + horizon).of(0))
        .containsExactly(values)
        .doesNotContain(Float.NaN);
  }
}
