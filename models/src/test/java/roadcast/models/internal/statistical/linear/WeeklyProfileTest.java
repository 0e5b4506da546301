package roadcast.models.internal.statistical.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.Forecaster;
import roadcast.models.ModelSpec;
import roadcast.models.ModelState;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.statistical.ar.Ar;
import roadcast.models.internal.statistical.arima.Arima;
import roadcast.models.internal.statistical.jcm.Differencing;
import roadcast.models.internal.statistical.jcm.JcmAr;
import roadcast.models.internal.statistical.jcm.JcmTar;
import roadcast.models.internal.statistical.median.MedianAr;

class WeeklyProfileTest {
  private static final int DAY = 48;

  static Stream<Function<AutoSwitch, ProfileSpec>> models() {
    TimeSpan smoothing = NodeBaseline.SMOOTHING;
    return Stream.of(
        weekly -> new Ar(6, smoothing, weekly),
        weekly -> new Arima(List.of(1, 0, 1), 24, smoothing, weekly),
        weekly -> new JcmAr(6, Differencing.AUTO, smoothing, weekly),
        weekly -> new JcmTar(6, 3, 0.15, Differencing.AUTO, smoothing, weekly),
        weekly -> new MedianAr(6, smoothing, weekly, AutoSwitch.FALSE));
  }

  /**
   * The rush of {@link SyntheticNetwork#speeds} turns into a peak on the given days of the week.
   */
  private static float[][] speeds(int days, Set<Integer> other) {
    float[][] values = SyntheticNetwork.speeds(days * DAY, 3, 1);
    for (int step = 0; step < values.length; step++) {
      for (int node = 0; node < 3 && other.contains(step / DAY % 7); node++) {
        values[step][node] += (float) (70 * Math.exp(-Math.pow((step % DAY - 16) / 3.0, 2)));
      }
    }
    return values;
  }

  private static SyntheticNetwork road(float[][] values) {
    return SyntheticNetwork.of(values, SyntheticNetwork.road(3));
  }

  @ParameterizedTest
  @MethodSource("models")
  void learnsAWeekendOnAnyDaysAndKeepsItWhenStored(Function<AutoSwitch, ProfileSpec> model) {
    SyntheticNetwork network = road(speeds(28, Set.of(4, 5)));
    ProfileSpec weekly = model.apply(AutoSwitch.TRUE);
    Forecaster fitted = weekly.fit(network);
    assertThat(network.error(fitted, 5))
        .isLessThan(0.9 * network.error(model.apply(AutoSwitch.FALSE).fit(network), 5));
    ModelState state = new ModelState();
    model.apply(AutoSwitch.AUTO).fit(network).save(state);
    assertThat(network.values(weekly.load(state, network.compute()), 25 * DAY + 14))
        .isEqualTo(network.values(fitted, 25 * DAY + 14));
  }

  @ParameterizedTest
  @MethodSource("models")
  void autoSeesNoPatternThatOnlyValidationHas(Function<AutoSwitch, ProfileSpec> model) {
    float[][] values = speeds(28, Set.of());
    System.arraycopy(speeds(28, Set.of(5, 6)), 21 * DAY, values, 21 * DAY, 7 * DAY);
    SyntheticNetwork network = road(values);
    assertThat(network.values(model.apply(AutoSwitch.AUTO).fit(network), 26 * DAY + 14))
        .isEqualTo(network.values(model.apply(AutoSwitch.FALSE).fit(network), 26 * DAY + 14));
    assertThat(network.notes()).anyMatch(note -> note.contains("no weekly pattern"));
  }

  private static ProfileFit oneReadingADay(Centre centre, float... days) {
    Timeline timeline = Timeline.of(SyntheticNetwork.TIMELINE.start(), Duration.ofDays(1));
    return new ProfileFit(days, new DayKinds(timeline, days.length, date -> false), centre, 0)
        .weekly();
  }

  @Test
  void aSingleWeekGoesByTypeOfDay() {
    ProfileFit fit = oneReadingADay(Centre.MEAN, 100, 104, 98, 102, 96, 42, 38);
    assertThat(IntStream.range(0, 7).mapToObj(kind -> Math.round(fit.at(kind, 0))))
        .containsExactly(100, 100, 100, 100, 100, 40, 40);
    assertThat(fit.heldOut(1)).isCloseTo(99, within(1e-3f));
    assertThat(fit.heldOut(5)).isCloseTo(38, within(1e-3f));
  }

  @Test
  void aMedianWithoutOneValueIsThatOfTheRest() {
    for (float[] values :
        List.of(new float[] {3, 1}, new float[] {5, 1, 5, 2, 9}, new float[] {4, 4, 8, 1, 7, 7})) {
      float[] sorted = values.clone();
      float all = Centre.MEDIAN.of(sorted, values.length);
      for (int out = 0; out < values.length; out++) {
        float[] rest = values.clone();
        rest[out] = values[values.length - 1];
        assertThat(Centre.MEDIAN.without(values[out], sorted, values.length, all))
            .isEqualTo(Centre.MEDIAN.of(rest, values.length - 1));
      }
    }
  }

  @Test
  void aTimelineOfWeekdaysKeepsFridayApart() {
    Timeline weekdays =
        Timeline.of(LocalDateTime.of(2024, 1, 3, 0, 0), Duration.ofDays(1), Timeline.Days.WEEKDAYS);
    float[][] values = new float[40][1];
    Arrays.setAll(values, day -> new float[] {weekdays.weekday(day) == 4 ? 30 : 60});
    SyntheticNetwork network =
        new SyntheticNetwork(
            Readings.of(weekdays, List.of("n"), values),
            30,
            SyntheticNetwork.road(1),
            Optional.empty(),
            1,
            6,
            new ArrayList<>());
    for (ModelSpec model :
        List.of(new Ar(1, NodeBaseline.SMOOTHING, AutoSwitch.AUTO), MedianAr.DEFAULTS)) {
      assertThat(network.values(model.fit(network), 30))
          .containsExactly(new double[] {60, 60, 30, 60, 60, 60}, within(0.01));
    }
  }
}
