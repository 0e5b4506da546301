package roadcast.models.internal.statistical;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.LocalDateTime;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Timeline;
import roadcast.models.FixedContext;
import roadcast.models.Forecaster;
import roadcast.models.ModelState;

class LastValueTest {
  private static final float GAP = Float.NaN;

  /** Two steps a day; the first four train. Node 1's profile is 20 at midnight and 30 at noon. */
  private final FixedContext context =
      FixedContext.of(
          FixedContext.readings(
              Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(12)),
              new float[] {1, 2, 3, 4, 5, 6, 7, 8},
              new float[] {10, 20, 30, 40, 50, GAP, GAP, GAP}),
          4,
          3);

  private final Forecaster model = new LastValue().fit(context);

  @Test
  void repeatsTheReadingBeforeTheOrigin() {
    assertThat(context.forecast(model, 0, 5)).containsExactly(5, 5, 5);
    assertThat(context.forecast(model, 0, 8)).containsExactly(8, 8, 8);
    assertThat(context.forecast(model, 1, 2)).containsExactly(20, 20, 20);
  }

  @Test
  void carriesAReadingThroughAShortGapAndThenTakesTheProfile() {
    assertThat(context.forecast(model, 1, 5 + FixedContext.CARRY)).containsExactly(50, 50, 50);
    assertThat(context.forecast(model, 1, 6 + FixedContext.CARRY)).containsExactly(30, 30, 30);
  }

  @Test
  void needsOneStepAndNothingStored() {
    Forecaster loaded = new LastValue().load(new ModelState(), context.compute());
    assertThat(loaded.history()).isEqualTo(1);
    assertThat(loaded.parameters()).isZero();
    assertThat(context.forecast(loaded, 0, 5)).containsExactly(5, 5, 5);
  }
}
