package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.settings.Quantity;

class LongTableTest extends TableTestBase {
  private static final String ROWS =
      " / 2024-01-01T00:05,s10,30,0 / 2024-01-01T00:00,s2,10,4 / 2024-01-01T00:05,s2,20,5 / 2024-01-01T00:00,007,40,6";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time,sensor,speed,count                  |                           | speed       | SPEED       | 10
          TIMESTAMP,REPORT_ID,avgSpeed,vehicleCount |                          | avgSpeed    | SPEED       | 10
          ds,unique_id,y,x                         |                           | y           | SPEED       | 10
          when,id,other,Total Flow                 |                           | Total Flow  | FLOW        | 4
          time,link,Travel Time (s),volume         |                           | Travel Time (s) | TRAVEL_TIME | 10
          time,sensor,speed,count                  | quantity=FLOW             | count       | FLOW        | 4
          time,sensor,Speed (km/h),count           | target=speed              | speed       | SPEED       | 10
          time,sensor,speed,Occ                    | target=occupancy          | occupancy   | OTHER       | 4
          wann,wo,p,q                              | node_column=WO target=q   | q           | SPEED       | 4
          """)
  void findsTheColumns(
      String header, String settings, String target, Quantity quantity, float first) {
    DatasetLoader.Loaded loaded = load(header + ROWS, settings);
    assertThat(loaded.dataset().readings().nodes()).containsExactly("007", "s2", "s10");
    assertThat(loaded.dataset().readings().features()).containsExactly(target);
    assertThat(loaded.dataset().quantity()).isEqualTo(quantity);
    assertThat(series(loaded, 1)).startsWith(first);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          time,sensor,p,q               |                     | line 1            | data.target
          time,sensor,speed,count       | target=p            | data.target       | 'speed'
          time,sensor,speed,count       | target=sensor       | data.target       | another part
          time,sensor,speed,count       | features=speed,p    | data.features     | 'p'
          time,sensor,speed,count       | node_column=p       | data.columns.node | 'p'
          time,sensor,speed,count       | time_column=p       | data.columns.time | 'p'
          time,sensor,speed,count       | missing_when=p:0    | data.missing_when | 'p'
          time,sensor_id,speed,link_id  |                     | line 1            | data.columns.node
          time,sensor,speed,speed       | target=speed        | line 1, column 4  | second column
          """)
  void asksForTheColumnsThatItCannotTell(
      String header, String settings, String place, String cause) {
    assertRefused(() -> load(header + ROWS, settings), place, cause);
  }

  @Test
  void theTargetComesFirstAndAloneIsMasked() {
    DatasetLoader.Loaded loaded =
        load(
            "time,sensor,speed,count" + ROWS,
            "features=count,speed target=speed missing=10 missing_when=count:0");
    Readings readings = loaded.dataset().readings();
    assertThat(readings.features()).containsExactly("speed", "count");
    assertThat(readings.series(0, 1)).containsExactly(NAN, 20);
    assertThat(readings.series(0, 2)).containsExactly(NAN, NAN);
    assertThat(readings.series(1, 2)).containsExactly(NAN, 0);
    assertTold(
        loaded,
        "data.missing hides 1 reading",
        "data.missing_when hides 1 reading",
        "read 4 rows of 3 nodes");
  }

  @Test
  void aWordMayMarkStaleRowsOfAWideTableToo() {
    DatasetLoader.Loaded loaded =
        load("t,a,status / 2024-01-01,1,OK / 2024-01-02,2,Stale", "missing_when=status:stale");
    assertThat(loaded.dataset().readings().nodes()).containsExactly("a");
    assertThat(series(loaded, 0)).containsExactly(1, NAN);
  }

  @Test
  void lanesUnderOneNameAreRefusedUntilTheyAreToldApart() {
    StringBuilder rows = new StringBuilder("time,station,lane,speed");
    for (int i = 0; i < 8; i++) {
      rows.append(" / 2024-01-0" + (1 + i / 2) + ",7," + i % 2 + "," + (50 + i));
    }
    assertRefused(() -> load(rows.toString(), ""), "share a node and a time", "station+lane");
    assertThat(read(rows.toString(), "node_column=station+lane").nodes())
        .containsExactly("7+0", "7+1");
  }

  @Test
  void largeIdsAreNoTimes() {
    assertThat(
            read(
                    "xd_id,epoch,speed / 1236853945,1704067200,5 / 1236853945,1704067500,6",
                    "node_column=xd_id")
                .nodes())
        .containsExactly("1236853945");
  }

  @Test
  void warnsOfNamesThatASpreadsheetMayHaveChanged() {
    assertWarned(
        load("t,node,y / 2024-01-01,007,1 / 2024-01-02,7,2 / 2024-01-03,7,2", ""), "'007' and '7'");
  }

  @Test
  void aGraphWithoutNamesIsQuestioned() {
    Path matrix = write("graph.csv", "0,0.5,0 / 0,0,1 / 0,0,0");
    assertWarned(
        Loading.load(write("long.csv", "t,sensor,speed,n" + ROWS), matrix, ""), "sorted by name");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t;a / 2024-01-01;1.234,5 / 2024-01-02;1.234         |               | 1234.5 | 1234
          t;a / 2024-01-01;1 234,5 / 2024-01-02;0,125         |               | 1234.5 | 0.125
          t;a / 2024-01-01;1,234 / 2024-01-02;1,234.5         |               | 1234   | 1234.5
          t;a / 2024-01-01;1,234 / 2024-01-02;5               | decimal=COMMA | 1.234  | 5
          t;a / 2024-01-01;1,234 / 2024-01-02;5               | decimal=POINT | 1234   | 5
          t;count;speed / 2024-01-01;1.940;7,5 / 2024-01-02;5;6 | target=count | 1940  | 5
          """)
  void readsNumbersInEitherConvention(String lines, String settings, float first, float second) {
    assertThat(series(load(lines, settings), 0)).containsExactly(first, second);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t;a / 2024-01-01;1,234 / 2024-01-02;5                  | line 2, column 2 | data.decimal
          t;a / 2024-01-01;1.234 / 2024-01-02;5                  | line 2, column 2 | data.decimal
          t;a / 2024-01-01;1,5 / 2024-01-02;1.5                  | line 3, column 2 | decimal comma
          t,a / 2024-01-01,1,5 / 2024-01-02,1,5                  | line 2           | 3 cells
          t,a / 2024-01-01,64 mph                                | line 2, column 2 | not a number
          t,node,y / 2024-01-01,a,1 / 2024-01-02,a               | line 3           | cut off
          t,node,y / 2024-01-01,a,1 / 2024-01-02,,1              | line 3, column 2 | node is missing
          t,node,y / 2024-01-01,a,1 / ,a,1                       | line 3, column 1 | time is missing
          t,a,b / oops,1.5,2 / 2024-01-01,1,2 / 2024-01-02,1,2   | line 2, column 1 | 'oops'
          t,a,b / ####,1.5,2 / 2024-01-01,1,2 / 2024-01-02,1,2   | line 2, column 1 | '####'
          p,q,a / 2024-01-01,2024-01-05,1 / 2024-01-02,2024-01-06,1 | line 1        | data.columns.time
          date,00:00,01:00 / 2024-01-01,1,2                      | line 1, column 2 | Transpose
          """)
  void noRowIsMisreadInSilence(String lines, String place, String cause) {
    assertRefused(() -> load(lines, ""), place, cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t,a / 2024-01-01,ERR / 2024-01-02,-1 / 2024-01-03,5                  |
          t,node,y / 2024-01-01,ERR,err / 2024-01-02,ERR,*** / 2024-01-03,ERR,5 |
          ERR,1.5 / ***,2 / 5,3                                   | start=2024-01-01 interval=1d
          """)
  void wordsMayStandForNoReading(String lines, String settings) {
    assertThat(series(load(lines, settings + " missing=ERR,-1,***"), 0))
        .containsExactly(NAN, NAN, 5);
  }

  @Test
  void anUnlistedWordNamesTheSetting() {
    assertRefused(() -> load("t,a / 2024-01-01,1 / 2024-01-02,ERR", ""), "'ERR'", "data.missing");
  }

  @Test
  void aNodeThatStartsWithWordsIsNotLost() {
    assertRefused(
        () -> load("t,a,b" + " / 2024-01-01,1,down".repeat(120) + " / 2024-01-02,1,2", ""),
        "line 122, column 3",
        "starts with words");
  }

  @Test
  void skippedRowsAreCounted() {
    DatasetLoader.Loaded loaded =
        load(
            "Report / t,a / ,mph / 2024-01-01,1 / , / # resumed / t,a / 2024-01-02, / Total,1", "");
    assertThat(series(loaded, 0)).containsExactly(1, NAN);
    assertTold(
        loaded,
        "2 rows of titles or notes (first: line 1)",
        "1 row of units (line 3)",
        "1 empty row (line 5)",
        "1 repeat of the header (line 7)",
        "1 row of totals (line 9)",
        "1 cell empty");
  }

  @Test
  void pemsStationFiles() {
    String lanes = ",10,50,.04,71.2,1,,,,,0";
    write("d07_text_meta_2024_03_01.txt", "ID\tFwy / 715898\t5");
    write(
        "d07_text_station_5min_2024_03_04.txt.gz",
        TableFiles.gzip(
            TableFiles.text(
                "03/04/2024 00:00:00,715898,7,5,S,ML,.43,30,100,210,.051,68.5"
                    + lanes
                    + " / 03/04/2024 00:00:00,715900,7,5,S,OR,,10,100,12,,"
                    + " / 03/04/2024 00:05:00,715898,7,5,S,ML,.43,0,0,190,.04,66"
                    + lanes)));
    DatasetLoader.Loaded loaded =
        load(folder, "missing_when=observed:0 features=speed,flow,occupancy");
    Readings readings = loaded.dataset().readings();
    assertThat(readings.timeline()).hasToString("every 5m from 2024-03-04T00:00");
    assertThat(readings.nodes()).containsExactly("715898");
    assertThat(readings.series(0, 0)).containsExactly(68.5f, NAN);
    assertThat(readings.series(1, 0)).containsExactly(210, 190);
    assertThat(readings.series(2, 0)).containsExactly(.051f, .04f);
    assertTold(loaded, "PeMS", "left out 1 station");
    assertThat(load(folder, "target=flow").dataset().readings().nodes()).hasSize(2);
  }

  @Test
  void npmrdsDownloads() {
    Path download =
        write(
            "export.zip",
            TableFiles.zip(
                Map.of(
                    "Contents.txt", TableFiles.text("Data for 1 TMC, \"as asked"),
                    "TMC_Identification.csv",
                        TableFiles.text(
                            "tmc,miles,active_start_date / 110+04500,1.5,2024-01-01 00:00:00-05:00"),
                    "export.csv",
                        TableFiles.text(
                            "tmc_code,measurement_tstamp,average_speed,reference_speed,travel_time_seconds,data_density"
                                + " / 110+04500,2024-01-01T00:00:00Z,55,60,90.5,A / 110+04500,2024-01-01T00:15:00Z,55,60,95,B"))));
    DatasetLoader.Loaded loaded = load(download, "");
    assertThat(loaded.dataset().quantity()).isEqualTo(Quantity.TRAVEL_TIME);
    assertThat(series(loaded, 0)).containsExactly(90.5f, 95);
    assertThat(loaded.warnings()).isEmpty();
    assertTold(loaded, "NPMRDS", "left out by name: 'Contents.txt', 'TMC_Identification.csv'");
    assertWarned(load(download, "timezone=America/Denver"), "Z after local times");
  }

  @Test
  void webtrisReports() {
    String header =
        " /  / Local Date, Local Time, Day Type ID, Total Carriageway Flow, Speed Value, Quality Index, / ";
    write(
        "a.csv",
        "TMU ID, Legacy TMU ID, Site Name / 9F,30360001,A1 north; GPS Ref: 1;2"
            + header
            + "02/01/2024,00:14:00,1,30,99.5,15 / 02/01/2024,00:27:00,1,20,98,13");
    write(
        "b.csv",
        "TMU ID, Legacy TMU ID, Site Name / 8E,30360002,A1, south"
            + header
            + "02/01/2024,00:29:59,1,10,,15");
    Readings readings = load(folder, "").dataset().readings();
    assertThat(readings.timeline()).hasToString("every 15m from 2024-01-02T00:00");
    assertThat(readings.nodes()).containsExactly("30360001", "30360002");
    assertThat(readings.series(0, 0)).containsExactly(99.5f, 98);
    Readings daily =
        read(
            "Site Name,Report Date,Time Period Ending,Time Interval,0 - 10 mph,Avg mph,Total Volume"
                + " / M1/2345A,2024-01-02T00:00:00,00:14:00,0,,65,40 / M1/2345A,02/01/2024 00:00:00,00:29:00,1,,66,30",
            "");
    assertThat(daily.timeline()).isEqualTo(readings.timeline());
    assertThat(daily.nodes()).containsExactly("M1/2345A");
    assertThat(daily.series(0, 0)).containsExactly(65, 66);
  }

  @Test
  void libCityFolders() {
    write("CITY.geo", "geo_id,type,coordinates / 5,Point,\"[1,2]\"");
    write("config.json", "{\"geo\": {}}");
    write(
        "CITY.dyna",
        "dyna_id,type,time,entity_id,traffic_flow,traffic_speed / 0,state,2012-03-01T00:00:00Z,5,9,64.375 / 1,state,2012-03-01T00:05:00Z,5,8,62");
    DatasetLoader.Loaded loaded = load(folder, "");
    assertThat(loaded.dataset().readings().nodes()).containsExactly("5");
    assertThat(series(loaded, 0)).containsExactly(64.375f, 62);
    assertThat(loaded.warnings()).isEmpty();
    assertRefused(
        () ->
            load(
                "dyna_id,type,time,row_id,column_id,inflow / 0,state,2012-03-01T00:00:00Z,0,0,1",
                ""),
        "a grid",
        ".dyna");
  }
}
