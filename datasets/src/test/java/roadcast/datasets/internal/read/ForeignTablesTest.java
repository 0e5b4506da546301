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
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;

/** Tables whose names tell nothing, and whose times are spelt as other countries and tools do. */
class ForeignTablesTest extends TableTestBase {
  private static final LocalDateTime START = LocalDateTime.of(2024, 10, 31, 0, 0);

  private static String day(String header, IntFunction<String> row) {
    return IntStream.range(0, 24)
        .mapToObj(row)
        .collect(Collectors.joining(" / ", header + " / ", ""));
  }

  private static int count(int hour, int node) {
    return (hour < 6 ? 12 : 200) + node * 9 + hour * (7 + node) % 11;
  }

  private static String counts(String extra, IntFunction<Object> cell) {
    return day(
        "time,a,b,c," + extra,
        hour ->
            String.format(
                Locale.ROOT,
                "%s,%d,%d,%d,%s",
                START.plusHours(hour),
                count(hour, 0),
                count(hour, 1),
                count(hour, 2),
                cell.apply(hour)));
  }

  @Test
  void aSumAnHourAPercentageAndAFlagAreToldByTheirCells() {
    for (IntFunction<Object> cell :
        List.<IntFunction<Object>>of(
            hour -> count(hour, 0) + count(hour, 1) + count(hour, 2),
            hour -> hour,
            hour -> hour == 9 ? 80 : 100,
            hour -> hour % 2)) {
      String lines = counts("x", cell);
      assertWarned(load(lines, "quantity=FLOW"), "'x' is read as a node", "data.exclude");
      assertThat(load(lines, "quantity=FLOW exclude=x").warnings()).isEmpty();
    }
    assertThat(load(counts("x", hour -> count(hour, 3)), "quantity=FLOW").warnings()).isEmpty();
  }

  @Test
  void aSpeedAmongCountsIsToldByItsNights() {
    assertWarned(
        load(counts("x", hour -> 80 + hour % 9), "quantity=FLOW"),
        "different quantities",
        "not in 'x'");
  }

  @Test
  void attributesOfEachSensorAreLeftOutThoughTheyAreMostColumns() {
    assertThat(
            read(counts("a_flag,a_valid,b_flag,b lanes,c_samples", hour -> "0,1,0,3,9"), "")
                .nodes())
        .containsExactly("a", "b", "c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Do, 31.10.2024 #:00 Uhr",
        "31. Okt. 2024 #:00",
        "31 octobre 2024 à #h00",
        "31 de outubro de 2024 #:00",
        "31.10.2024 #.00",
        "31-OCT-24 #.00.00.000000",
        "2024. 10. 31. #:00",
        "2024年10月31日 #:00",
        "2024_10_31_#_00",
        "2024-10-31-#",
        "2024 Oct 31 #:00:00",
        "Thu Oct 31 #:00:00 2024",
        "Oct 31, 2024 at #:00",
        "#:00 31/10/2024"
      })
  void rarerSpellingsGiveTheSameTimes(String spelling) {
    Readings readings =
        read(
            day("when;a", hour -> spelling.replace("#", (hour < 10 ? "0" : "") + hour) + ";5"), "");
    assertThat(readings.timeline()).isEqualTo(Timeline.of(START, Duration.ofHours(1)));
    assertThat(readings.steps()).isEqualTo(24);
  }

  @ParameterizedTest
  @ValueSource(strings = {"t;1899-12-30 #:00:00", "t;0 days #:00:00", "Std;#", "godzina;#"})
  void aTimeOfDayStandsBesideADateUnderAnyName(String column) {
    String[] parts = column.split(";", -1);
    Readings readings =
        read(
            day(
                "일자;" + parts[0] + ";a",
                hour -> "20241031;" + parts[1].replace("#", "" + hour) + ";5"),
            "");
    assertThat(readings.timeline()).isEqualTo(Timeline.of(START, Duration.ofHours(1)));
    assertThat(readings.nodes()).containsExactly("a");
  }

  @Test
  void anUnknownColumnOfHoursIsAskedFor() {
    String lines = day("date,zz,a", hour -> "2024-10-31," + hour + "," + count(hour, 0));
    String twoDays = lines + " / 2024-11-01,0,5";
    assertRefused(() -> load(twoDays, ""), "only as a date", "data.columns.time");
    assertThat(read(twoDays, "time_column=zz").steps()).isEqualTo(25);
  }

  @Test
  void aDailyTablesDeviationIsNoHour() {
    String lines = "date,site,flow,std / 2024-10-30,a,50,3 / 2024-10-30,b,60,9 / 2024-10-31,a,55,4";
    assertThat(read(lines, "").timeline().interval()).isEqualTo(Duration.ofDays(1));
  }

  @Test
  void numbersThatTellTheRowsOfATimeApartNameTheNodes() {
    String lines =
        day(
            "time,iu,q",
            hour -> START.plusHours(hour / 2) + "," + (4261 + hour % 2) + "," + count(hour, 0));
    assertThat(read(lines, "").nodes()).containsExactly("4261", "4262");
  }

  @Test
  void hoursMayBeHeadedByOrdinals() {
    String header =
        IntStream.rangeClosed(1, 24)
            .mapToObj(n -> n + (n % 20 == 1 ? "st" : n % 20 == 2 ? "nd" : "th") + " hour")
            .collect(Collectors.joining(",", "date,", ""));
    Readings readings = read(header + " / 2024-10-31" + ",5".repeat(24), "");
    assertThat(readings.timeline()).isEqualTo(Timeline.of(START, Duration.ofHours(1)));
    assertThat(readings.steps()).isEqualTo(24);
  }

  @Test
  void aNameOfSeveralWordsStaysWholeBetweenRunsOfSpaces() {
    String lines =
        day(
            "Date        Time   Site Name     Flow",
            hour -> "2024-10-31  " + hour + ":00  Main St N    " + hour);
    assertThat(read(lines, "").nodes()).containsExactly("Main St N");
  }
}
