package roadcast.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDateTime;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TimelineTest {
  @Property(tries = 100, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void agreesWithWalkingTheCalendar(
      @ForAll Timeline.Days days,
      @ForAll @IntRange(max = 5 * 1_440 - 1) int startMinute,
      @ForAll @IntRange(min = 1, max = 4) int hours,
      @ForAll @IntRange(min = -2_000, max = 100) int weeks,
      @ForAll boolean backwards) {
    LocalDateTime time = Fixtures.MONDAY.plusWeeks(weeks).plusMinutes(startMinute);
    Timeline timeline = Timeline.of(time, Duration.ofHours(hours), days);
    int direction = backwards ? -1 : 1;
    for (int step = 0; Math.abs(step) < 130; step += direction) {
      assertThat(timeline.time(step)).isEqualTo(time);
      assertThat(timeline.step(time)).hasValue(step);
      assertThat(timeline.step(time.plusSeconds(1))).isEmpty();
      assertThat(timeline.floor(time.minusSeconds(1))).isEqualTo(step - 1);
      assertThat(timeline.ceiling(time.plusSeconds(1))).isEqualTo(step + 1);
      assertThat(timeline.slot(step)).isEqualTo(time.getHour() / hours);
      assertThat(DayOfWeek.of(timeline.weekday(step) + 1)).isEqualTo(time.getDayOfWeek());
      assertThat(timeline.from(step).time(-step)).isEqualTo(timeline.start());
      do {
        time = time.plusHours((long) direction * hours);
      } while (days == Timeline.Days.WEEKDAYS && time.getDayOfWeek().getValue() > 5);
    }
  }

  @Test
  void aWeekendLiesBetweenFridayAndMonday() {
    Timeline timeline = Timeline.of(Fixtures.MONDAY, Duration.ofDays(1), Timeline.Days.WEEKDAYS);
    LocalDateTime sunday = Fixtures.MONDAY.plusDays(6);
    assertThat(timeline.floor(sunday)).isEqualTo(4);
    assertThat(timeline.ceiling(sunday)).isEqualTo(5);
    assertThat(timeline.step(sunday)).isEmpty();
  }

  @Test
  void refusesImpossibleGrids() {
    assertThatThrownBy(() -> Timeline.of(Fixtures.MONDAY, Duration.ZERO))
        .hasMessageStartingWith("data.interval");
    assertThatThrownBy(
            () -> Timeline.of(Fixtures.MONDAY, Duration.ofMinutes(7), Timeline.Days.WEEKDAYS))
        .hasMessageStartingWith("data.interval");
    assertThatThrownBy(
            () ->
                Timeline.of(
                    Fixtures.MONDAY.minusDays(1), Duration.ofHours(1), Timeline.Days.WEEKDAYS))
        .hasMessageStartingWith("data.start");
  }
}
