package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;

class TimeTest extends TableTestBase {
  private static final String LONDON = "timezone=Europe/London";

  /** Rows such as "08:00,1", all on 2024-01-01. */
  private static String onMonday(String header, String rows) {
    return header + " / 2024-01-01T" + rows.replace(" / ", " / 2024-01-01T");
  }

  /** Half-hourly readings 10, 20 and so on from an instant, as London's clocks show them. */
  private static String inLondon(String from, Function<ZonedDateTime, Object> spelling) {
    ZonedDateTime start = Instant.parse(from).atZone(ZoneId.of("Europe/London"));
    return IntStream.range(0, 7)
        .mapToObj(i -> spelling.apply(start.plusMinutes(30L * i)) + "," + (10 * i + 10))
        .collect(Collectors.joining(" / ", "time,a / ", ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-07-31T20:05",
        "2024/7/31 20:05:00",
        "2024.07.31 20:04:59,6",
        "20240731T200500",
        "202407312005",
        "20240731200500",
        "31/07/2024 20:05",
        "7/31/24 8:05 PM",
        "31.07.2024, 20:05",
        "31-07-2024 20:05:00.000",
        "31 Jul 2024 20:05",
        "31-JUL-24 8:05pm",
        "July 31, 2024 8:05:00 p.m.",
        "Wed, 31 Jul 2024 19:05:00 GMT",
        "2024-07-31T19:05Z",
        "2024-07-31 21:05:00+0200",
        "2024-08-01T00:35+05:30",
        "2024-07-31 15:05 -04",
        "2024-07-31 21:05 CEST",
        "2024-07-31T20:05+01:00[Europe/London]",
        "2024-07-31 20:05 - 20:10",
        "1722452700",
        "1722452700000",
        "1722452700000000000",
        "1722452700.2",
        "45504.836805556"
      })
  void theUsualSpellingsAreOneTime(String time) {
    assertThat(read("time;a / " + time + ";1", LONDON + " interval=1s").timeline().start())
        .isEqualTo("2024-07-31T20:05");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2023-02-29",
        "2024-01-01T25:00",
        "2024-01-01T24:05",
        "2024-01-01T08:60",
        "2024-01-01 13:00 PM",
        "13/13/2024",
        "24-01-31",
        "2024-01-01 08:00 CST",
        "2024-01-01 00:00-00:15",
        "2024-01-01 8.05",
        "2024-01-01 08:05.5",
        "soon",
        "0"
      })
  void whatIsNoTimeIsRefused(String time) {
    assertRefused(
        () -> load("time;a / 2024-01-01;1 / 2024-01-02;1 / " + time + ";1", ""),
        "line 4, column 1",
        "no date and time");
  }

  @Test
  void midnightMayEndADayOrBeTwelve() {
    assertThat(
            read("t,a / 2023-12-31 24:00,1 / 1 Jan 2024 12:00 PM,2 / 2 Jan 2024 12:00 AM,3", "")
                .timeline())
        .isEqualTo(Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(12)));
  }

  @Test
  void aLaterDateTellsWhetherTheDayComesFirst() {
    assertThat(read("t,a / 11/02/2024,1 / 12/02/2024,2 / 13/02/2024,3", "").timeline().start())
        .isEqualTo("2024-02-11T00:00");
    assertThat(read("t,a / 02/11/2024,1 / 02/12/2024,2 / 02/13/2024,3", "").timeline().start())
        .isEqualTo("2024-02-11T00:00");
    String open = "t,a / 02/11/2024 00:00,1 / 02/11/2024 01:00,2";
    assertRefused(() -> load(open, ""), "line 2", "data.dates");
    assertThat(read(open, "dates=DAY_FIRST").timeline().start()).isEqualTo("2024-11-02T00:00");
    assertThat(read(open, "dates=MONTH_FIRST").timeline().start()).isEqualTo("2024-02-11T00:00");
    assertRefused(
        () -> load("t,a / 13/01/2024,1 / 01/14/2024,2", ""), "line 3", "line 2", "day-first");
    assertRefused(() -> load("t,a / 13/01/2024,1", "dates=MONTH_FIRST"), "line 2", "data.dates");
  }

  @Test
  void theHourThatTheClocksSkipStaysEmpty() {
    String from = "2024-03-31T00:00:00Z";
    float[] expected = {10, 20, NAN, NAN, 30, 40, 50, 60, 70};
    DatasetLoader.Loaded converted = load(inLondon(from, ZonedDateTime::toEpochSecond), LONDON);
    assertThat(series(converted, 0)).containsExactly(expected);
    assertTold(converted, "1 hour that the clocks skip", "2 steps without a row");
    assertThat(series(load(inLondon(from, ZonedDateTime::toOffsetDateTime), ""), 0))
        .containsExactly(expected);
    assertThat(series(load(inLondon(from, ZonedDateTime::toLocalDateTime), ""), 0))
        .containsExactly(expected);
    assertWarned(
        load("t,a / 2024-03-31T00:30,1 / 2024-03-31T01:00,2", LONDON), "line 3", "skip it");
  }

  @Test
  void theHourThatTheClocksRepeatIsAveraged() {
    String from = "2024-10-26T23:30:00Z";
    float[] expected = {10, 30, 40, 60, 70};
    String local = inLondon(from, ZonedDateTime::toLocalDateTime);
    for (DatasetLoader.Loaded loaded :
        new DatasetLoader.Loaded[] {
          load(inLondon(from, ZonedDateTime::toInstant), LONDON + " quantity=FLOW"),
          load(inLondon(from, ZonedDateTime::toOffsetDateTime), ""),
          load(local, LONDON + " source_timezone=Europe/London")
        }) {
      assertThat(series(loaded, 0)).containsExactly(expected);
      assertTold(loaded, "averaged 2 readings of the hour that the clocks repeat");
      assertThat(loaded.warnings()).isEmpty();
    }
    assertThat(series(load(local, LONDON), 0)).containsExactly(expected);
    assertThat(series(load(local, ""), 0)).containsExactly(expected);
    assertWarned(load(local, ""), "averaged 2 readings", "data.timezone");
  }

  @Test
  void timesWithoutAZoneToGoToAreQuestioned() {
    assertWarned(load(onMonday("t,a", "00:00Z,1 / 00:05Z,2"), ""), "UTC", "data.timezone");
    assertRefused(() -> load(onMonday("t,a", "00:00Z,1 / 05:05+05:00,2"), ""), "several zones");
    String alternating =
        IntStream.range(10, 22)
            .mapToObj(hour -> hour + ":00+0" + hour % 2 + ":00,1")
            .collect(Collectors.joining(" / "));
    assertRefused(() -> load(onMonday("t,a", alternating), ""), "several zones");
  }

  @ParameterizedTest
  @CsvSource({"timestamp,end,00:05,00:10", "date,hour,0,0"})
  void firstRowsAtMidnightAreNotTakenForDays(
      String time, String other, String first, String second) {
    StringBuilder rows = new StringBuilder(time + "," + other + ",sensor,speed");
    for (int i = 0; i < 240; i++) {
      rows.append(i < 120 ? " / 2024-01-01 00:00," + first : " / 2024-01-01 00:05," + second)
          .append("," + i % 120 + ",50");
    }
    assertThat(read(rows.toString(), "").timeline()).hasToString("every 5m from 2024-01-01T00:00");
  }

  @Test
  void jitterGoesToTheNearestStep() {
    DatasetLoader.Loaded loaded =
        load(onMonday("t,a", "07:59:41,1 / 08:05:20,2 / 08:10:02,3 / 08:19:35,5 / 08:25:00,6"), "");
    assertThat(loaded.dataset().readings().timeline())
        .isEqualTo(Timeline.of(LocalDateTime.of(2024, 1, 1, 8, 0), Duration.ofMinutes(5)));
    assertThat(series(loaded, 0)).containsExactly(1, 2, 3, NAN, 5, 6);
    assertTold(loaded, "moved 4 readings");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          08:02,1 / 08:07,2 / 08:12,3                   | every 5m from 2024-01-01T08:02
          08:00:03,1 / 08:05:03,2 / 08:10:03,3          | every 5m from 2024-01-01T08:00
          08:07:10,1 / 08:21:50,2 / 08:37:05,3          | every 15m from 2024-01-01T08:07
          08:00,1 / 08:07,2 / 08:14,3 / 08:21,4         | every 7m from 2024-01-01T08:00
          08:00,1 / 08:10,2 / 08:20,3 / 08:25,4         | every 5m from 2024-01-01T08:00
          08:00:00,1 / 08:00:30,2 / 08:01:01,3          | every 30s from 2024-01-01T08:00
          """)
  void findsTheGrid(String rows, String timeline) {
    assertThat(read(onMonday("t,a", rows), "").timeline()).hasToString(timeline);
  }

  @Test
  void repeatsAreDroppedAndConflictsAveraged() {
    DatasetLoader.Loaded loaded =
        load(
            onMonday("t,a", "00:00,1 / 00:05,2 / 00:00,1 / 00:05,5 / 00:05,2 / 00:10, / 00:10,7"),
            "");
    assertThat(series(loaded, 0)).containsExactly(1, 3.5f, 7);
    assertTold(loaded, "dropped 3 readings for repeating another (first: 'a' at 2024-01-01T00:00)");
    assertWarned(loaded, "averaged 1 reading with a different one", "'a' at 2024-01-01T00:05");
  }

  @Test
  void resamplingAveragesSpeedsAndSumsCounts() {
    String rows =
        onMonday(
            "t,sensor,speed,count",
            "08:00:02,a,60,1 / 08:04:58,a,0,2 / 08:10,a,30,3 / 08:10,a,30,3 / 08:15,a,50,4 / 08:25,a,70,6 / 08:30,a,80,7");
    String settings = "interval=15m features=speed,count missing=0";
    DatasetLoader.Loaded loaded = load(rows, settings);
    assertThat(series(loaded, 0)).containsExactly(45, 60, 80);
    assertThat(loaded.dataset().readings().series(1, 0)).containsExactly(6, 15, NAN);
    assertTold(loaded, "come every 5m", "averages 'speed'", "sums 'count'", "scaled up 1 sum");
    assertWarned(loaded, "left 1 sum missing");
    assertThat(read(rows, settings + " counts=speed").series(1, 0)).containsExactly(2, 5, 7);
    assertRefused(() -> load(rows, settings + " counts=cars"), "data.counts", "'cars'");
  }

  @Test
  void resamplingAsksWhatAnUnnamedFeatureIs() {
    String rows = onMonday("t,a", "08:00,1 / 08:05,2");
    assertWarned(load(rows, "interval=10m"), "data.counts");
    assertThat(series(load(rows, "interval=10m quantity=FLOW"), 0)).containsExactly(3);
    assertThat(series(load(rows, "interval=10m target=flow_veh_h"), 0)).containsExactly(1.5f);
  }

  @Test
  void irregularReadingsNeedAnInterval() {
    String rows =
        onMonday(
            "t,a", "08:00:11,1 / 08:00:52,1 / 08:02:30,1 / 08:02:37,1 / 08:04:59,1 / 08:07:19,1");
    assertRefused(() -> load(rows, ""), "no regular interval", "data.interval");
    assertThat(series(load(rows, "interval=5m quantity=FLOW"), 0)).containsExactly(5, 1);
  }

  @Test
  void weekendsAreDroppedOnRequestAndCounted() {
    DatasetLoader.Loaded loaded =
        load(
            "t,a / 2023-12-31,9 / 2024-01-04,1 / 2024-01-05,2 / 2024-01-06,9 / 2024-01-07,9 / 2024-01-08,3",
            "days=WEEKDAYS");
    assertThat(series(loaded, 0)).containsExactly(1, 2, 3);
    assertWarned(loaded, "dropped 3 readings at weekends");
  }

  @Test
  void aMistypedYearIsNamedOnEitherSide() {
    String rows = onMonday("t,a", "00:00,1 / 00:05,1 / 00:10,1 / 00:15,1");
    assertRefused(() -> load(rows + " / 2124-01-01T00:20,1", ""), "line 6", "mistyped");
    assertRefused(() -> load(rows + " / 0024-01-01T00:20,1", ""), "line 6", "mistyped");
    Readings newest = read(rows + " / 2004-01-01T00:20,1", "last=20m");
    assertThat(newest.steps()).isEqualTo(4);
  }
}
