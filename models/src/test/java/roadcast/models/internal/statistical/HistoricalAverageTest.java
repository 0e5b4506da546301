package roadcast.models.internal.statistical;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Timeline;
import roadcast.models.FixedContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;

class HistoricalAverageTest {
  private static final float GAP = Float.NaN;
  private static final LocalDateTime MONDAY = LocalDateTime.of(2024, 1, 1, 0, 0);
  private static final Duration HALF_DAY = Duration.ofHours(12);
  private static final Timeline FROM_MONDAY = Timeline.of(MONDAY, HALF_DAY);
  private static final HistoricalAverage DAILY = new HistoricalAverage(false);
  private static final HistoricalAverage WEEKLY = new HistoricalAverage(true);

  private static FixedContext context(Timeline timeline, int trainingSteps, float[]... series) {
    return FixedContext.of(FixedContext.readings(timeline, series), trainingSteps, 3);
  }

  /** Each reading is the number of its step. */
  private static float[] counting(int steps) {
    float[] values = new float[steps];
    for (int step = 0; step < steps; step++) {
      values[step] = step;
    }
    return values;
  }

  @Test
  void forecastsTheMeanOfObservedTrainingReadingsAtTheTimeOfDay() {
    FixedContext context =
        context(
            FROM_MONDAY,
            6,
            new float[] {1, 10, 2, 20, 6, 60, 999, 999},
            new float[] {4, GAP, GAP, 7, 8, GAP, 999, 999});
    Forecaster model = DAILY.fit(context);
    assertThat(context.forecast(model, 0, 8)).containsExactly(3, 30, 3);
    assertThat(context.forecast(model, 1, 7)).containsExactly(7, 6, 7);
    assertThat(model.history()).isZero();
    assertThat(model.parameters()).isEqualTo(4);
  }

  @Test
  void fallsBackOnTheNodesMeanAndThenOnTheNetworksProfile() {
    FixedContext context =
        context(
            FROM_MONDAY,
            4,
            new float[] {2, GAP, 4, GAP},
            new float[] {6, 10, 8, 20},
            new float[] {GAP, GAP, GAP, GAP});
    for (HistoricalAverage spec : List.of(DAILY, WEEKLY)) {
      Forecaster model = spec.fit(context);
      assertThat(context.forecast(model, 0, 4)).containsExactly(3, 3, 3);
      assertThat(context.forecast(model, 2, 4)).containsExactly(5, 15, 5);
    }
  }

  @Test
  void keepsWeekdaysApartFromAnyStart() {
    // From Wednesday noon, so step 8 is Sunday noon and step 9 Monday midnight.
    FixedContext context = context(Timeline.of(MONDAY.plusHours(60), HALF_DAY), 28, counting(42));
    Forecaster model = WEEKLY.fit(context);
    assertThat(context.forecast(model, 0, 28 + 8)).containsExactly(15, 16, 17);
    assertThat(context.forecast(model, 0, 28 + 13)).containsExactly(20, 7, 8);
    assertThat(model.parameters()).isEqualTo(14);
  }

  @Test
  void aWeekdayWithoutReadingsTakesTheMeanOfAllDays() {
    FixedContext context = context(FROM_MONDAY, 4, counting(14));
    assertThat(context.forecast(WEEKLY.fit(context), 0, 12)).containsExactly(1, 2, 0);
  }

  @Test
  void aLoadedModelFollowsTheCalendarOfNewReadings() {
    ModelState state = new ModelState();
    FixedContext fitted = context(FROM_MONDAY, 14, counting(14));
    WEEKLY.fit(fitted).save(state);
    FixedContext fridayNoon =
        context(Timeline.of(MONDAY.plusWeeks(30).plusHours(108), HALF_DAY), 2, counting(2));
    assertThat(fridayNoon.forecast(WEEKLY.load(state, fitted.compute()), 0, 1))
        .containsExactly(10, 11, 12);
  }
}
