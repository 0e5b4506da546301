package roadcast.datasets.internal.prepare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.datasets.BadInputException;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Fixtures;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.Windows;

class DecompositionTest {
  private static final int STEPS = 120;
  private static final Timeline HOURLY = Timeline.of(Fixtures.MONDAY, Duration.ofHours(1));

  /** Two features at three nodes, with gaps. */
  private static Readings random(Timeline timeline) {
    FloatBuffer[][] series = new FloatBuffer[2][];
    for (int feature = 0; feature < 2; feature++) {
      series[feature] =
          Arrays.stream(Fixtures.random(3, STEPS, 0.2, feature))
              .map(FloatBuffer::wrap)
              .toArray(FloatBuffer[]::new);
    }
    return Readings.wrap(timeline, List.of("a", "b", "c"), List.of("flow", "speed"), series);
  }

  @ParameterizedTest
  @CsvSource({"30, 48, 0", "60, 24, 5", "420, 4, 0", "1440, 2, 1", "2880, 2, 0"})
  void followsItsDefinition(int minutes, int day, int spareHistory) {
    Timeline timeline = Timeline.of(Fixtures.MONDAY.plusHours(5), Duration.ofMinutes(minutes));
    Readings readings = random(timeline);
    DailyProfile profile = DailyProfile.of(readings.slice(0, 100));
    int[] origins = {0, 7, 61, STEPS};
    int history = Decomposition.history(timeline, 6);
    Windows windows = Windows.cut(readings, origins, history + spareHistory, profile, 2);
    Decomposition parts = Decomposition.of(windows, profile, 6);

    assertThat(history).isEqualTo(6 + day - 1);
    for (int series = 0; series < 6; series++) {
      int feature = series / 3;
      int node = series % 3;
      for (int sample = 0; sample < origins.length; sample++) {
        int origin = origins[sample];
        IntToDoubleFunction seasonal =
            lag -> profile.mean(feature, node, timeline.slot(origin - lag));
        for (int lag = 1; lag <= 6; lag++) {
          float trend = 0;
          for (int back = lag; back < lag + day; back++) {
            float reading = windows.value(feature, node, sample, back);
            trend += (reading - (float) seasonal.applyAsDouble(back)) / day;
          }
          assertThat(parts.trend(feature, node, sample, lag)).isCloseTo(trend, within(1e-4f));
          assertThat(
                  (float) seasonal.applyAsDouble(lag)
                      + trend
                      + parts.residual(feature, node, sample, lag))
              .isCloseTo(windows.value(feature, node, sample, lag), within(1e-4f));
        }
      }
    }
  }

  @Test
  void aWholeSeriesHasTheResidualsThatEachStepsPastGives() {
    Readings readings = random(HOURLY);
    DailyProfile profile = DailyProfile.of(readings);
    float[][] whole = Decomposition.residuals(readings, profile, 2);
    for (int step = 0; step < STEPS; step++) {
      Windows past = Windows.cut(readings.slice(0, step + 1), new int[] {step + 1}, 24, profile, 0);
      Decomposition parts = Decomposition.of(past, profile, 1);
      for (int feature = 0; feature < 2; feature++) {
        if (Float.isNaN(readings.value(feature, 2, step))) {
          assertThat(whole[feature][step]).isNaN();
        } else {
          assertThat(whole[feature][step])
              .isCloseTo(parts.residual(feature, 2, 0, 1), within(1e-4f));
        }
      }
    }
  }

  @Test
  void refusesAShortHistoryAndLagsOutsideTheWindow() {
    Readings readings = random(HOURLY);
    DailyProfile profile = DailyProfile.of(readings);
    Windows windows = Windows.cut(readings, new int[] {50, 60}, 26, profile, 0);
    assertThatThrownBy(() -> Decomposition.of(windows, profile, 4))
        .hasMessage("a window of 4 needs 27 steps, not 26");
    Decomposition parts = Decomposition.of(windows, profile, 3);
    assertThatThrownBy(() -> parts.trend(0, 0, 0, 0)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> parts.residual(0, 0, 1, 4))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void needsADayOfTraining() {
    Decomposition.requireADay(random(HOURLY).slice(0, 24));
    assertThatThrownBy(() -> Decomposition.requireADay(random(HOURLY).slice(0, 23)))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(
            "split: the training period covers 23h, and a daily pattern needs a day");
  }
}
