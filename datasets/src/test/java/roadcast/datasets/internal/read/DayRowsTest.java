package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;

/** Tables with a row per day and a column per slot. */
class DayRowsTest extends TableTestBase {
  private static int rush(int hour) {
    return 200 - 15 * Math.abs(hour - 13);
  }

  private static String cells(int count, IntFunction<Object> cell) {
    return IntStream.range(0, count)
        .mapToObj(i -> "," + cell.apply(i))
        .collect(Collectors.joining());
  }

  /** Two days, with the same readings. */
  private static String days(String headings, int count, IntUnaryOperator reading) {
    String readings = cells(count, reading::applyAsInt);
    return "Date" + headings + " / 2024-01-01" + readings + " / 2024-01-02" + readings;
  }

  /** Spells each slot with a time pattern, and after any tilde its end. */
  private static String headings(int count, String pattern) {
    return cells(
        count,
        slot -> {
          String[] parts = pattern.split("~", -1);
          return IntStream.range(0, parts.length)
              .mapToObj(
                  i ->
                      LocalTime.MIDNIGHT
                          .plusMinutes(1_440L * (slot + i) / count)
                          .format(DateTimeFormatter.ofPattern(parts[i], Locale.US)))
              .collect(Collectors.joining());
        });
  }

  private void assertSlots(String headings, int count) {
    String counts = cells(count, slot -> slot);
    DatasetLoader.Loaded loaded =
        load(
            "Date,Day"
                + headings
                + ",Total / 2024-01-01,Mon"
                + counts
                + ",999 / 2024-01-02,Tue"
                + cells(count, slot -> count + slot)
                + ",999",
            "");
    Readings readings = loaded.dataset().readings();
    assertThat(readings.nodes()).containsExactly("0");
    assertThat(readings.timeline())
        .isEqualTo(
            Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofDays(1).dividedBy(count)));
    assertThat(readings.steps()).isEqualTo(2 * count);
    IntStream.range(0, 2 * count)
        .forEach(step -> assertThat(readings.value(0, 0, step)).isEqualTo((float) step));
    assertTold(loaded, "a row per day");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          24 | HH:mm
          96 | h:mm a
          96 | HHmm
          96 | 't_'HH_mm
          24 | ha
          24 | ~HH:mm:ss
          24 | ~h a
          24 | H-~H
          24 | H'h'-~H'h'
          24 | HH:mm' - '~HH:mm
          24 | HH':00-'HH':59'
          24 | h:mm-~h:mma
          48 | h:mm a' to '~h:mm a
          24 | h-~h
          24 | _h_mm_~h_mma
          24 | 'after_'HHmm'_to_'~HHmm
          """)
  void timesAndPeriodsHeadSlots(int count, String pattern) {
    assertSlots(headings(count, pattern), count);
  }

  @ParameterizedTest
  @CsvSource({
    "96,V%02d,0",
    "24,H%d,1",
    "24,hour_%02d,0",
    "24,Stunde %d,1",
    "48,slot%d,1",
    "24,%02d:00,1"
  })
  void codesHeadSlots(int count, String format, int first) {
    assertSlots(cells(count, slot -> String.format(Locale.ROOT, format, slot + first)), count);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void plainNumbersAreHoursOrSensorsAsTheReadingsShow(int first) {
    String numbers = cells(24, hour -> hour + first);
    DatasetLoader.Loaded hours = load(days(numbers, 24, DayRowsTest::rush), "");
    assertThat(hours.dataset().readings().timeline()).hasToString("every 1h from 2024-01-01T00:00");
    assertThat(series(hours, 0)).hasSize(48).startsWith(5, 20);
    assertWarned(hours, "times of day", "data.interval=1d");
    assertThat(read(days(numbers, 24, DayRowsTest::rush), "interval=1d").nodes()).hasSize(24);

    DatasetLoader.Loaded sensors = load(days(numbers, 24, node -> 100 + 500 * (node % 3)), "");
    assertThat(sensors.dataset().readings().nodes()).hasSize(24);
    assertWarned(sensors, "read as nodes", "data.interval=1h");

    String speeds = days(numbers, 24, hour -> 50 + Math.abs(hour - 12));
    assertRefused(() -> load(speeds, ""), "could be", "data.interval=1h", "data.interval=1d");
    assertThat(read(speeds, "interval=1h").steps()).isEqualTo(48);
    assertThat(read(speeds.replace("Date", "site,Date").replace("/ ", "/ a,"), "").steps())
        .isEqualTo(48);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time      | 2024-01-01T00:00 | 2024-01-01T01:00 | %d
          time      | 2024-01-01T00:00 | 2024-01-01T01:00 | V%02d
          date,hour | 2024-01-01,0     | 2024-01-01,1     | %d
          time      | 2024-01-01T00:00 | 2024-01-01T00:00 | %d
          date      | 2024-01-01       | 2024-01-02       | North %d
          """)
  void numberedSensorsStaySensors(String time, String first, String second, String name) {
    String readings = cells(24, node -> 50 + node);
    String header = time + cells(24, node -> String.format(Locale.ROOT, name, node));
    String interval = first.equals(second) ? "interval=1h" : "";
    assertThat(
            read(header + " / " + first + readings + " / " + second + readings, interval).nodes())
        .hasSize(24);
  }

  @ParameterizedTest
  @ValueSource(strings = {",1-2,2-3,3-4", ",1A,2A,3A", ",1.10,1.20,1.30", ",H1,H2,H3"})
  void linksAndPostsAreNoTimes(String names) {
    assertThat(read(days(names, 3, DayRowsTest::rush), "").nodes()).hasSize(3);
  }

  @Test
  void eachDirectionAndDetectorIsANode() {
    String readings = cells(24, DayRowsTest::rush);
    String rows = " / 7,1,24,1,31" + readings + " / 7,5,24,1,31" + readings;
    String hours = cells(24, hour -> "hour_" + hour);
    Readings directions = read("station_id,travel_dir,year,month,day" + hours + rows, "");
    assertThat(directions.nodes()).containsExactly("7+1", "7+5");
    assertThat(directions.timeline()).hasToString("every 1h from 2024-01-31T00:00");
    assertThat(read("NB_SCATS_SITE,NB_DETECTOR,Yr,M,D" + hours + rows, "").nodes())
        .containsExactly("7+1", "7+5");
  }

  @Test
  void aLaterDateStillTellsTheOrderOfDayAndMonth() {
    Readings readings =
        read(
            "Date,07:00-08:00,08:00-09:00,09:00-10:00,07:00-10:00 / 01/12/2024,1,2,3,6 / 01/13/2024,4,5,6,15",
            "");
    assertThat(readings.timeline()).hasToString("every 1h from 2024-01-12T07:00");
    assertThat(readings.series(0, 0)).hasSize(27).startsWith(1, 2, 3, NAN).endsWith(NAN, 4, 5, 6);
  }

  @Test
  void eachQuantityMayHaveItsSlots() {
    String lines =
        days(cells(24, hour -> "flow_h" + hour) + cells(24, hour -> "speed_h" + hour), 48, i -> i);
    assertThat(read(lines, "").series(0, 0)).startsWith(24, 25);
    Readings both = read(lines, "features=flow,speed interval=2h");
    assertThat(both.series(0, 0)).startsWith(1, 5);
    assertThat(both.series(1, 0)).startsWith(24.5f, 26.5f);
  }

  @Test
  void aRowMayHoldTheQuartersOfAnHour() {
    String rows = " / 2024-01-01,8:00 AM,1,2,3,4,10 / 2024-01-01,9:00 AM,5,6,7,8,26";
    for (String quarters : List.of(":00,:15,:30,:45", "0-15,15-30,30-45,45-60")) {
      Readings readings = read("Date,Time," + quarters + ",Total" + rows, "");
      assertThat(readings.timeline()).hasToString("every 15m from 2024-01-01T08:00");
      assertThat(readings.series(0, 0)).containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
    }
    assertThat(read("Date,Time,0-15,15-30,30-45,45-60,60+" + rows, "").steps()).isEqualTo(2);
  }

  @Test
  void hoursMayBeCountedWithTheirQuarters() {
    assertSlots(cells(96, slot -> "INTERVAL_" + (slot / 4 + 1) + "_" + (slot % 4 + 1)), 96);
  }

  @Test
  void aDaytimeCountIsNotTakenForSensors() {
    for (String headings :
        List.of(cells(12, i -> "H" + (i + 7)), cells(12, i -> (i + 7) + "-" + (i + 8)))) {
      assertRefused(() -> load(days(headings, 12, DayRowsTest::rush), ""), "data.interval=1h");
      assertThat(read(days(headings, 12, DayRowsTest::rush), "interval=1h").timeline())
          .hasToString("every 1h from 2024-01-01T07:00");
    }
    String padded = cells(12, i -> String.format(Locale.ROOT, "%02d00", i + 7));
    assertThat(read(days(padded, 12, DayRowsTest::rush), "").steps()).isEqualTo(36);
  }

  @Test
  void aReportMayEndInAveragesAndHaveAnExtraHour() {
    DatasetLoader.Loaded loaded =
        load(
            days(cells(25, i -> "H" + (i + 1)), 25, DayRowsTest::rush)
                + " / Weekday Avg"
                + cells(25, i -> 1),
            "");
    assertThat(series(loaded, 0)).hasSize(48);
    assertTold(loaded, "1 row of totals");
    assertWarned(loaded, "'H25'", "left out");
    assertRefused(
        () -> load("Time,2024-01-01,2024-01-02 / 00:00,1,2 / 01:00,3,4", ""), "a row per day");
  }

  @Test
  void slotsThatAreNotPlainAreNotPassedOver() {
    assertRefused(
        () -> load(days(",22:00,23:00,00:00,01:00", 4, DayRowsTest::rush), ""), "past midnight");
    assertWarned(
        load(days(",10:00,11:00,lunch,13:00", 4, DayRowsTest::rush), ""),
        "'lunch' stands among the slots");
  }
}
