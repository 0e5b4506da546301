package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.Loading.CALENDAR;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.settings.Quantity;

/** Exports that could pass for something else. */
class MisreadingTest extends TableTestBase {
  private static final String DAYS = " / 2024-01-01,1,2 / 2024-01-02,3,4";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time,a,b | oops,5.5,6 | 5
          time,a,b | ,5.5,6     | 5
          ,a,b     | ,5,6       | 1
          when,a,b | ####,5,6   | 4
          Report   | NaT,5.5,6  | 1
          """)
  void firstRowsWithoutTimesAreNeitherTitlesNorTheHeader(String top, String row, int rows) {
    assertRefused(
        () -> load(top + (" / " + row).repeat(rows) + DAYS.repeat(5), ""), "column 1", "time");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ,12.5,13.1                   | 12.5
          Report,, / ,1,2              | 1
          ,Main,High / ,773869,767541  | 773869
          Road,Main,High / Id,1,2      | 1
          """)
  void numbersMayStillNameTheNodes(String top, String node) {
    assertThat(read(top + DAYS, "").nodes()).startsWith(node);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,b", "773869,767541"})
  void appendedTablesWithoutTimestampsKeepTheirSteps(String header) {
    DatasetLoader.Loaded loaded =
        load(header + " / 1.5,2 / # resumed / " + header + " / 3,4", CALENDAR + " header=true");
    assertThat(series(loaded, 0)).containsExactly(1.5f, 3);
    assertTold(loaded, "1 repeat of the header", "1 row of titles");
    assertThat(loaded.warnings()).isEmpty();
  }

  @Test
  void countsMayEqualAShortHeader() {
    assertThat(series(load("0,1 / 5,6 / 0,1", CALENDAR + " header=true"), 0)).containsExactly(5, 0);
  }

  @ParameterizedTest
  @CsvSource({"01/31/2024 12:00:00 AM,08:00,09:00", "2024-01-31,08:00-09:00,09:00-10:00"})
  void aColumnOfTimesCompletesTheDate(String date, String first, String second) {
    String lines = "date,time,a / " + date + "," + first + ",1 / " + date + "," + second + ",2";
    assertThat(read(lines, "timezone=Europe/London").timeline())
        .hasToString("every 1h from 2024-01-31T08:00");
  }

  @Test
  void tabsWithDottedDatesLeaveAPointOpen() {
    String lines = "t\ta / 30.01.2024\t950 / 31.01.2024\t1.940";
    assertRefused(() -> load(lines, ""), "line 3", "data.decimal");
    assertThat(series(load(lines, "decimal=COMMA"), 0)).containsExactly(950, 1_940);
  }

  @ParameterizedTest
  @CsvSource({
    "Flow (veh/h),target=flow,150",
    "Flow (vehicles/hour),'',150",
    "Flow (veh/h/lane),'',150",
    "Flow (pcu/h),target=flow,150",
    "Flow (veh/5min),target=flow,300"
  })
  void ratesAreAveragedUnderAnyName(String column, String settings, float expected) {
    String lines = "t,node," + column + " / 2024-01-01T00:00,a,100 / 2024-01-01T00:05,a,200";
    assertThat(series(load(lines, settings + " interval=10m"), 0)).containsExactly(expected);
  }

  @Test
  void aCounterWithALongerIntervalIsNotDoubledInSilence() {
    StringBuilder lines = new StringBuilder("t,node,count");
    for (int minute = 10; minute < 50; minute += 5) {
      String row = " / 2024-01-01T00:" + minute;
      lines.append(row + ",a,5" + (minute % 10 == 0 ? row + ",b,10" : ""));
    }
    assertWarned(load(lines.toString(), "interval=10m"), "most sums of 1 node ('b')");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "target=speed"})
  void filesInTwoUnitsAreNotJoined(String settings) {
    write("1.csv", "t,node,speed / 2024-01-01,a,60");
    write("2.csv", "t,node,Speed (mph) / 2024-01-02,a,60");
    assertThat(series(load(folder, settings), 0)).containsExactly(60, 60);
    write("3.csv", "t,node,speed_kmh / 2024-01-03,a,97");
    assertRefused(() -> load(folder, settings), "3.csv", "another unit", "'Speed (mph)'");
  }

  @ParameterizedTest
  @CsvSource({
    "speed_kph,Speed (km/h),true",
    "speed_kmph,speed_mph,false",
    "Speed (m/s),speed,true",
    "travel_time_seconds,Travel time (min),false"
  })
  void featuresAreAlikeOnlyInOneUnit(String one, String other, boolean alike) {
    assertThat(Quantity.alike(one, other)).isEqualTo(alike);
  }

  @Test
  void aColumnOfAnotherQuantityNeedsConfirming() {
    String lines = "t,node,speed" + DAYS.replace(",3,", ",1,");
    assertRefused(() -> load(lines, "quantity=FLOW"), "data.quantity", "'speed'");
    assertThat(series(load(lines, "quantity=FLOW target=speed"), 0)).containsExactly(2, 4);
  }

  @Test
  void nodesThatMayBeNoneAreWarnedOf() {
    assertWarned(load("t,s1_speed,s1Flow" + DAYS, ""), "different quantities");
    assertWarned(
        load("t,node,y / 2024-01-01,NULL,1 / 2024-01-01,Total,1 / 2024-01-02,Total,2", ""),
        "include 'NULL', 'Total'");
  }

  @ParameterizedTest
  @CsvSource({
    "2024-01/a.csv,2024-02/a.csv,2024-01/b.csv,a b",
    "2024/01/a.csv,2024/02/a.csv,2024/02/b.csv,a b",
    "all/January/a.csv,all/feb/a.csv,all/feb/b.csv,a b",
    "2001/data.csv,2002/data.csv,2003/data.csv,2001 2002 2003",
    "north/a.csv,south/a.csv,b.csv,b north/a south/a",
    "sensor_id=7/part-0.csv,sensor_id=7/part-1.csv,sensor_id=8/part-0.csv,7 8"
  })
  void foldersAndArchivesNameTheirSitesAlike(
      String first, String second, String third, String nodes) {
    Map<String, byte[]> files = new HashMap<>();
    for (String path : List.of(first, second, third)) {
      files.put(path, TableFiles.text("t,tempo / 2024-01-0" + (1 + files.size()) + ",50"));
    }
    files.forEach((path, bytes) -> write("unpacked/" + path, bytes));
    for (Path values :
        List.of(folder.resolve("unpacked"), write("all.zip", TableFiles.zip(files)))) {
      Readings readings = load(values, "target=tempo interval=1d").dataset().readings();
      assertThat(String.join(" ", readings.nodes())).isEqualTo(nodes);
    }
  }

  @Test
  void filesBeyondTheDeepestLevelAreNotPassedOver() {
    write("top.csv", "t,a,b" + DAYS);
    write("d/".repeat(7) + "deep.csv", "t,c,d" + DAYS);
    assertThat(load(folder, "").dataset().readings().nodes()).hasSize(4);
    write("d/".repeat(9) + "deeper.csv", "t,e,f" + DAYS);
    assertRefused(() -> load(folder, ""), "deeper.csv", "8 levels");
  }

  private DatasetLoader.Loaded withGraph(String readings, String graph) {
    return Loading.load(write("readings.csv", readings), write("graph.csv", graph), "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"1.250,0 | 2.350", "1,250.0 | 2,350", "1 250 | 2 350", "1250,0 | 2'350"})
  void aGraphsNumbersMayBeGrouped(String first, String second) {
    DatasetLoader.Loaded loaded =
        withGraph(
            "t,1.001,2 002" + DAYS,
            "from;to;distance / 1.001;2 002;"
                + first
                + " / 2 002;1.001;"
                + second
                + " / 1.001;1.001;0");
    assertTold(loaded, "by name", "sigma 3600 ");
    assertThat(loaded.warnings()).isEmpty();
  }

  @Test
  void aGraphThatShowsNoDecimalMarkIsQuestioned() {
    assertWarned(
        withGraph("t,a,b" + DAYS, "from;to;distance / a;b;850 / b;a;2.300"), "'2.300' in line 3");
  }

  @Test
  void anEdgeNeedsBothEnds() {
    assertRefused(
        () -> withGraph("t,a,b" + DAYS, "from,to,distance / a,b,5 / a,,6"),
        "line 3, column 2",
        "node is missing");
  }

  @Test
  void edgesByPositionAreQuestionedForALongTable() {
    String readings = "t,node,y / 2024-01-01,b,1 / 2024-01-02,b,2 / 2024-01-01,a,3";
    assertWarned(withGraph(readings, "from,to / 0,1"), "sorted by name");
  }

  @Test
  void aLargerNetworkMayNumberItsNodesFromZero() {
    DatasetLoader.Loaded loaded =
        withGraph("t,2,0" + DAYS, "id,lat,lon / 0,50,8 / 1,51,8 / 2,52,8");
    assertThat(loaded.dataset().coordinates().get(0).latitude()).isEqualTo(52);
    assertWarned(loaded, "leaves out 1 node");
  }
}
