package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;

/** Times that are spread over columns, counted, or written as periods. */
class TimeColumnsTest extends TableTestBase {
  /** A day of rows from 2024-01-31T00:00, which read 0, 1, 2 and so on. */
  private static String day(String header, int rows, IntFunction<Object> time) {
    return IntStream.range(0, rows)
        .mapToObj(row -> time.apply(row) + ";" + row)
        .collect(Collectors.joining(" / ", header + ";a / ", ""));
  }

  private static void assertDay(Readings readings, int steps) {
    assertThat(readings.nodes()).hasSize(1);
    assertThat(readings.timeline())
        .isEqualTo(
            Timeline.of(LocalDateTime.of(2024, 1, 31, 0, 0), Duration.ofDays(1).dividedBy(steps)));
    assertThat(readings.series(0, 0)).hasSize(steps).startsWith(0, 1).endsWith(steps - 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Yr;M;D;HH;MM          | 2024;1;31;%d;0   | 0 |
          Y;M;D;HH;MM           | 2024.0;1.0;31.0;%d.0;0.0 | 0 |
          Jahr;Monat;Tag;Stunde | 24;01;31;%d      | 1 |
          year;month;day;h      | 2024;Jan;31;%d   | 0 |
          j;k;l;n               | 2024;1;31;%d     | 0 | date_column=j+k+l time_column=n
          Datum;Stunde          | 240131;%02d      | 1 |
          Datum;Stunde          | 310124;%d        | 0 | dates=DAY_FIRST
          tag;stunde            | 31.01.2024;%d    | 0 |
          Date;Hour Ending      | 2024-01-31;%d:00 | 1 |
          Date;Time             | 2024-01-31;%d:59 | 0 |
          Date;Time             | 2024-01-31;%dh   | 0 |
          Date;Time             | 2024-01-31;%02d00| 1 |
          period_end            | 2024-01-31 %d:59:59 | 0 |
          Site Name;Report Date;Time Period Ending | M1;2024-01-31T00:00:00;%02d:59:00 | 0 |
          """)
  void anHourIsTimedByItsStart(String header, String format, int first, String settings) {
    assertDay(
        read(day(header, 24, hour -> String.format(Locale.ROOT, format, hour + first)), settings),
        24);
  }

  @Test
  void allNumbersTogetherShowWhatTheyCount() {
    List<IntFunction<Object>> spellings =
        List.of(
            slot -> 900 * slot,
            slot -> 900 * (slot + 1),
            slot -> 15 * slot,
            slot -> slot,
            slot -> slot + 1,
            slot -> slot / 4 * 100 + slot % 4 * 15,
            slot -> slot / 4 * 10_000 + slot % 4 * 1_500,
            slot -> slot / 4.0,
            slot -> slot / 96.0,
            slot -> String.format(Locale.ROOT, "%d.%02d", slot / 4, slot % 4 * 15));
    for (IntFunction<Object> spelling : spellings) {
      assertDay(
          read(day("day;interval", 96, slot -> "2024-01-31;" + spelling.apply(slot)), ""), 96);
    }
  }

  @Test
  void aPartOfADayNeedsItsInterval() {
    String lines = day("day;interval", 4, slot -> "2024-01-31;" + 300 * slot);
    assertRefused(() -> load(lines, ""), "line 2, column 2", "0 to 900", "data.interval");
    assertThat(read(lines, "interval=5m").series(0, 0)).containsExactly(0, 1, 2, 3);
    assertWarned(load(day("date;hour", 4, hour -> "2024-01-31;" + (hour + 1)), ""), "count from 0");
  }

  @Test
  void hoursFromOneAreToldByRowsFarDown() {
    String lines =
        day("date;hour;site", 24 * 110, row -> "2024-01-31;" + (row / 110 + 1) + ";" + row % 110);
    assertThat(read(lines, "").timeline()).hasToString("every 1h from 2024-01-31T00:00");
  }

  @ParameterizedTest
  @CsvSource({"240130,240131", "300124,310124", "13024,13124", "01302024,1312024"})
  void digitsAreInTheOrderThatKeepsDaysTogether(String first, String second) {
    assertThat(read("date,a / " + first + ",1 / " + second + ",2", "").timeline())
        .hasToString("every 1d from 2024-01-30T00:00");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"[%s,%s)", "(%s, %s]", "%s/%s", "%s - %s", "%s to %s", "%s/PT1H", "%s-%tR"})
  void aPeriodIsTimedByItsStart(String format) {
    LocalDateTime start = LocalDateTime.of(2024, 1, 31, 0, 0);
    assertDay(
        read(
            day(
                "window",
                24,
                hour ->
                    String.format(
                        Locale.ROOT, format, start.plusHours(hour), start.plusHours(hour + 1))),
            ""),
        24);
  }

  @Test
  void secondsMayHaveAColumnToo() {
    assertThat(
            read("date,hour,minute,second,a / 2024-01-31,8,5,0,1 / 2024-01-31,8,5,30,2", "")
                .timeline())
        .hasToString("every 30s from 2024-01-31T08:05");
  }

  @Test
  void dailyRowsKeepColumnsThatAreNamedLikeTimes() {
    assertThat(read("date,HH,HB / 2024-01-01,5,6 / 2024-01-02,7,8", "").nodes())
        .containsExactly("HH", "HB");
    assertThat(
            read(
                    "date,site,interval,flow / 2024-01-01,a,60,1 / 2024-01-01,b,60,2 / 2024-01-02,a,60,3",
                    "")
                .timeline())
        .hasToString("every 1d from 2024-01-01T00:00");
  }

  @Test
  void hourlyDaysAmongQuartersAreWarnedOf() {
    assertWarned(
        load(
            day(
                    "Site Name;Report Date;Time Period Ending",
                    24,
                    hour -> "M1;2024-01-31;" + hour + ":59")
                + " / M1;2024-02-01;00:14;1 / M1;2024-02-01;00:29;1",
            ""),
        "line 2",
        "a row an hour");
  }
}
