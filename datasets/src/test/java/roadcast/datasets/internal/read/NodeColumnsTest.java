package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.settings.Quantity;

/** Which columns are nodes, which name them, and which do neither. */
class NodeColumnsTest extends TableTestBase {
  /** Each of the rows at every hour from 2024-01-01T00:00, with # for the hour's number. */
  private static String hours(String header, int count, String... rows) {
    return Stream.of(rows)
        .flatMap(
            row ->
                IntStream.range(0, count)
                    .mapToObj(
                        hour ->
                            LocalDateTime.of(2024, 1, 1, 0, 0).plusHours(hour)
                                + ","
                                + row.replace("#", String.valueOf(hour))))
        .collect(Collectors.joining(" / ", "time," + header + " / ", ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# Lane Points",
        "% Observed",
        "Number of lanes",
        "qualitaet",
        "b_flag",
        "qc_b",
        "Latitude",
        "run_id"
      })
  void attributesAreLeftOut(String name) {
    DatasetLoader.Loaded loaded = load(hours("a,b," + name, 3, "5#,6#,4"), "");
    assertThat(loaded.dataset().readings().nodes()).containsExactly("a", "b");
    assertTold(loaded, "left out as no sensors: '" + name + "'");
  }

  @ParameterizedTest
  @CsvSource({"Main Travel Time,7#", "Mean Headway (s),7#", "rain_1h,0", "x,4001234", "x,#"})
  void otherOddColumnsAreWarnedOf(String name, String cell) {
    int rows = cell.equals("#") ? 2 : 3;
    assertWarned(
        load(hours("a,b," + name, rows, "5#.5,6#.5," + cell), ""),
        "'" + name + "' is read as a node");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Station Road,Bridge Gate,x",
        "Station 1,Station 2,x",
        "Boise ID,Nampa ID,x",
        "Gate,a,b"
      })
  void quietSensorsWithTheNamesOfPlacesStaySensors(String names) {
    assertThat(read(hours(names, 4, "0,0,#"), "").nodes()).hasSize(3);
    assertThat(read(hours(names, 4, "0,0,#", "0,0,#"), "").nodes()).hasSize(3);
  }

  @Test
  void aHolidaysNameMayComeLate() {
    String late = " / 2024-01-06T00:00,Fair Day,";
    assertThat(read(hours("holiday,a,b", 120, "None,#,#") + late + "1,2", "").nodes())
        .containsExactly("a", "b");
    DatasetLoader.Loaded site =
        load(
            hours("holiday,temp,clouds_all,smog,traffic_volume", 120, "None,280,5,1,#")
                + late
                + "280,5,1,7",
            "");
    assertThat(site.dataset().readings().nodes()).containsExactly("0");
    assertThat(site.dataset().quantity()).isEqualTo(Quantity.FLOW);
    assertThat(series(site, 0)).endsWith(119, 7);
  }

  @Test
  void theTargetChoosesAmongQuantities() {
    String lines = hours("Bus Flow,Main Flow,Main Travel Time", 2, "1#,2#,3#");
    assertWarned(load(lines, ""), "different quantities", "data.target");
    assertThat(read(lines, "target=flow").nodes()).containsExactly("Bus Flow", "Main Flow");
    DatasetLoader.Loaded one = load(lines, "target=main_flow");
    assertThat(series(one, 0)).containsExactly(20, 21);
    assertThat(one.dataset().quantity()).isEqualTo(Quantity.FLOW);
    assertRefused(() -> load(lines, "target=speed"), "data.target", "'Bus Flow'");
    assertWarned(load(hours("a_flow,b_flow", 2, "1#,2#"), ""), "data.quantity=flow");
    Readings lanes =
        read(
            hours("Lane 1 Flow,Lane 2 Flow,Flow (Veh/Hour),% Observed", 2, "1,2,3#,100"),
            "target=flow");
    assertThat(lanes.nodes()).hasSize(1);
    assertThat(lanes.series(0, 0)).containsExactly(30, 31);
  }

  @Test
  void aReportsDescriptionIsNoSheetOfReadings() {
    Path book =
        write(
            "report.xlsx",
            TableFiles.workbook(
                "Hour,a / 2024-01-01 00:00,5 / 2024-01-01 01:00,6",
                "Report / Start,2024-01-01 00:00 / End,2024-01-01 23:59 / Quantity,Speed"));
    assertThat(load(book, "").dataset().readings().nodes()).containsExactly("a");
  }

  @ParameterizedTest
  @ValueSource(strings = {"xd_id", "detid_15", "Zst", "piste_id"})
  void idsNameTheNodesUnderOtherHeadings(String name) {
    Readings readings = read(hours(name + ",q_kfz,v_kfz", 110, "11,#,5#", "12,#,6#"), "");
    assertThat(readings.nodes()).containsExactly("11", "12");
    assertThat(readings.series(0, 1)).startsWith(60, 61);
  }

  @Test
  void wordsThatTellTheRowsOfATimeApartNameTheNodes() {
    assertThat(read(hours("Ort,Anzahl", 3, "Nord,#", "West,1#"), "").nodes())
        .containsExactly("Nord", "West");
  }

  @Test
  void theIdOfACountIsNoCount() {
    assertThat(read(hours("site,count_id,x,volume_15min", 2, "a,9,3,1#"), "").series(0, 0))
        .containsExactly(10, 11);
  }

  @Test
  void oneSitesIdDoesNotRenameIt() {
    String lines = hours("link_ref_id,speed,flow", 3, "11,5#,#");
    assertThat(read(lines, "").nodes()).containsExactly("0");
    write("sites/a.csv", lines);
    write("sites/b.csv", lines);
    assertThat(load(folder.resolve("sites"), "").dataset().readings().nodes())
        .containsExactly("a", "b");
  }

  @Test
  void twoIdsAreJoinedWhereNeitherIsEnough() {
    String header = "junction_id,detector_id,speed";
    assertThat(read(hours(header, 2, "P,7,1#", "P,8,2#", "Q,7,3#"), "").nodes())
        .containsExactly("P+7", "P+8", "Q+7");
    assertRefused(() -> load(hours(header, 2, "P,7,1#", "Q,8,2#"), ""), "data.columns.node");
  }

  @Test
  void aFewNodesWithTwoDirectionsAreNotAveraged() {
    String lines = hours("site,Direction,speed", 110, "a,N,1#", "b,N,2#", "c,N,3#", "c,S,4#");
    assertRefused(() -> load(lines, ""), "data.columns.node=site+Direction");
    assertWarned(load(lines, "node_column=site"), "data.columns.node=site+Direction");
    assertThat(read(hours("site,Direction,speed", 2, "a,N,1#", "b,S,2#"), "").nodes())
        .containsExactly("a", "b");
  }

  @Test
  void aLongTableIsNotReadAsWide() {
    assertRefused(
        () -> load(hours("p,q,r,s", 4, "1,5,5,#", "2,5,5,#"), ""),
        "share a time",
        "data.columns.node");
    assertRefused(() -> load("piste_id,a,b / 1,5,6 / 2,5,6", Loading.CALENDAR), "long table");
  }
}
