package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.settings.Quantity;

/** Files that are named for quantities are features, and are never averaged or appended. */
class FeatureTablesTest extends TableTestBase {
  private static final String FLOW = "time,a,b / 2024-01-01 00:00,10,1 / 2024-01-01 00:05,0,2";
  private static final String SPEED = "time,b,a / 2024-01-01 00:00,31,50 / 2024-01-01 00:05,33,60";

  private DatasetLoader.Loaded pair(String flow, String speed, String settings) {
    write("in/flow.csv", flow);
    write("in/speed.csv", speed);
    return load(folder.resolve("in"), settings);
  }

  private static void assertJoined(DatasetLoader.Loaded loaded) {
    Readings readings = loaded.dataset().readings();
    assertThat(readings.features()).containsExactly("speed", "flow");
    assertThat(readings.series(0, readings.nodes().indexOf("a"))).containsExactly(50, 60);
    assertThat(readings.series(1, readings.nodes().indexOf("a"))).containsExactly(10, 0);
    assertThat(loaded.warnings()).isEmpty();
  }

  @Test
  void foldersGlobsAndArchivesAreJoinedByNode() {
    assertJoined(pair(FLOW, SPEED, ""));
    write("named/d7_Flows_2024.csv", FLOW);
    write("named/d7_Speeds_2024.csv", SPEED);
    assertJoined(load(folder.resolve("named/d7*"), ""));
    Map<String, byte[]> members =
        Map.of(
            "counts/flow.csv", TableFiles.text(FLOW), "counts/speed.csv", TableFiles.text(SPEED));
    assertJoined(load(write("all.zip", TableFiles.zip(members)), ""));
  }

  @Test
  void allSheetsOfAWorkbookAreJoinedLikeFiles() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      Map.of("Flow", FLOW, "Speed", SPEED)
          .forEach(
              (name, table) -> {
                Worksheet sheet = book.newWorksheet(name);
                String[] cells = table.split(",| / ", -1);
                for (int at = 0; at < cells.length; at++) {
                  sheet.value(at / 3, at % 3, cells[at]);
                }
              });
    }
    assertJoined(load(write("all.xlsx", bytes.toByteArray()), "key=*"));
  }

  @Test
  void aQuantityMayHaveAFileForEachPeriodOrSite() {
    write("days/flow/1.csv", "time,a / 2024-01-01 00:00,10");
    write("days/flow/2.csv", "time,a / 2024-01-01 00:05,0");
    write("days/speed/1.csv", "time,a / 2024-01-01 00:00,50");
    write("days/speed/2.csv", "time,a / 2024-01-01 00:05,60");
    assertJoined(load(folder.resolve("days"), ""));
    for (String site : List.of("a", "b")) {
      write("sites/" + site + "_flow.csv", "time,value / 2024-01-01 00:00,10 / 2024-01-01 00:05,0");
      write(
          "sites/" + site + "_speed.csv", "time,value / 2024-01-01 00:00,50 / 2024-01-01 00:05,60");
    }
    assertJoined(load(folder.resolve("sites"), ""));
  }

  @Test
  void tablesWithoutStampsAreNotAppended() {
    assertJoined(pair("a,b / 10,1 / 0,2", "a,b / 50,31 / 60,33", Loading.CALENDAR));
  }

  @Test
  void filesOfTwoQuantitiesThatAreNamedUnalikeAreRefused() {
    write("in/flow_2024.csv", FLOW);
    write("in/speed_final.csv", "time,a,b / 2024-01-01 00:00,50, / 2024-01-01 00:05,,");
    assertRefused(() -> load(folder.resolve("in"), ""), "'flow_2024.csv'", "data.values.flow=FILE");
  }

  @Test
  void sitesWhoseNamesMentionQuantitiesStaySites() {
    write("sites/speed_camera.csv", "time,speed / 2024-01-01 00:00,10 / 2024-01-01 00:05,20");
    write("sites/count_station.csv", "time,speed / 2024-01-01 00:00,50 / 2024-01-01 00:05,60");
    assertThat(load(folder.resolve("sites"), "").dataset().readings().nodes())
        .containsExactly("count_station", "speed_camera");
  }

  @Test
  void theSettingsChooseTheTargetAndOneFeatureMasksAnotherBeforeResampling() {
    assertThat(pair(FLOW, SPEED, "quantity=FLOW").dataset().readings().features())
        .containsExactly("flow", "speed");
    assertThat(pair(FLOW, SPEED, "features=flow").dataset().quantity()).isEqualTo(Quantity.FLOW);
    Readings resampled = pair(FLOW, SPEED, "interval=10m missing_when=flow:0").dataset().readings();
    assertThat(resampled.nodes()).containsExactly("b", "a");
    assertThat(
            List.of(resampled.value(0, 0, 0), resampled.value(0, 1, 0), resampled.value(1, 0, 0)))
        .containsExactly(32f, 50f, 3f);
    assertThat(series(pair(FLOW, SPEED, "features=speed missing_when=flow:0"), 1))
        .containsExactly(50, NAN);
    assertRefused(() -> pair(FLOW, SPEED, "target=density"), "data.target", "'speed', 'flow'");
  }

  @Test
  void whatDoesNotMatchIsTold() {
    write("in/density.csv", FLOW);
    DatasetLoader.Loaded loaded =
        pair("time,a,c / 2024-01-01 00:05,7,1 / 2024-01-01 00:10,8,2", SPEED, "");
    assertThat(loaded.dataset().readings().series(1, 1)).containsExactly(NAN, 7);
    assertWarned(
        loaded,
        "'density.csv'",
        "'flow' lacks 1 node ('b')",
        "left out 1 node ('c')",
        "covers 1 of the target's 2 steps");
    assertRefused(
        () -> pair(FLOW.replace("00:05", "00:15"), SPEED, ""), "every 15m", "data.interval");
    assertRefused(() -> pair(FLOW.replace("a,b", "x,y"), SPEED, ""), "the same nodes");
  }
}
