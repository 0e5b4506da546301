package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Readings;

/** Cells that spaces part, and cells that are written for Excel. */
class SpacedTableTest extends TableTestBase {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "time a b / 2024-01-01T00:00 1.5 2 / 2024-01-01T00:05 NaN -4",
        "time a b / 2024-01-01 00:00 1.5 2 / 2024-01-01 00:05 NA -4",
        "date time a b / 2024-01-01 00:00 1.5 2 / 2024-01-01 00:05 - -4",
        "time a b / 1/1/2024 12:00 AM 1.5 2 / 1/1/2024 12:05 AM NA -4",
        "Zeit a b / 01.01.2024 00:00 1,5 2,0 / 01.01.2024 00:05 - -4,0",
        "Speeds, by road / Local Time       a    b / ---------  ---  --- / 1 Jan 2024 00:00   1.5   2 / 1 Jan 2024 00:05    NA  -4",
        "                   a  b / 2024-01-01 00:00 1.5  2 / 2024-01-01 00:05 NaN -4",
        "\"t\" \"a\" \"b\" / \"1\" \"2024-01-01 00:00\" 1.5 2 / \"2\" \"2024-01-01 00:05\" NA -4",
        "# a b / 1.5e+00 2.0e+00 / # the feed came back / nan -4.0e+00",
        "time sensor speed / 2024-01-01 00:00 a 1.5 / 2024-01-01 00:00 b 2 / 2024-01-01 00:05 b -4"
      })
  void spacesPartCells(String lines) {
    Readings readings = read(lines, Loading.CALENDAR);
    assertThat(readings.nodes()).containsExactly("a", "b");
    assertThat(readings.timeline()).hasToString("every 5m from 2024-01-01T00:00");
    assertThat(readings.series(0, 0)).containsExactly(1.5f, NAN);
    assertThat(readings.series(0, 1)).containsExactly(2, -4);
  }

  @Test
  void namesInAlignedColumnsKeepTheirSpaces() {
    assertThat(
            read(
                    "Time              Site Name    Speed / 2024-01-01 00:00  Old Mill Rd  5 / 2024-01-01 00:05  Main St      6",
                    "interval=5m")
                .nodes())
        .containsExactly("Main St", "Old Mill Rd");
  }

  @Test
  void aBlankCellIsNotClosedUp() {
    assertRefused(
        () -> load("t  a  b / 2024-01-01  1  2 / 2024-01-02     3 / 2024-01-03  4  5", ""),
        "line 3",
        "2 cells");
  }

  @Test
  void oneColumnKeepsItsSpaces() {
    DatasetLoader.Loaded loaded = load("Main Street / 1 234 / 2 050", Loading.CALENDAR);
    assertThat(loaded.dataset().readings().nodes()).containsExactly("Main Street");
    assertThat(series(loaded, 0)).containsExactly(1_234, 2_050);
    assertThat(read("a b / 120 340 / 130 350", Loading.CALENDAR).nodes()).containsExactly("a", "b");
  }

  @Test
  void excelsFormulasForTextAreTheirText() {
    assertThat(
            read(
                    "t,node,note,y / 2024-01-01,=\"007\",x,1 / 2024-01-02,=\"007\",\"a,b\",2 / 2024-01-02,\"=\"\"008\"\"\",x,3",
                    "")
                .nodes())
        .containsExactly("007", "008");
  }
}
