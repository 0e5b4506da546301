package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.ArrayFixtures.npy;
import static roadcast.datasets.internal.read.Loading.CALENDAR;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Fixtures;

class GivenNamesTest extends TableTestBase {
  private DatasetLoader.Loaded named(String lines, Path graph) {
    return Loading.load(
        write("flow.npy", npy(new double[] {1, 2, 3, 4, 5, 6}, 2, 3)),
        graph,
        CALENDAR + " names=" + write("ids.txt", lines));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "17 / 4 / 52",
        "\uFEFF17\r\n4\r\n52\r\n\r\n",
        "Sensor ID / 17 / 4 / 52",
        "Zählstelle / 17 / 4 / 52",
        "17,4,52",
        "17 4 52",
        "# stations / \"17\"; / \"4\"; / \"52\"; / ;",
        "1.700000000000000000e+01 / 4.000000000000000000e+00 / 5.200000000000000000e+01",
        ",ID,Fwy,Name / 0,17,5,x / 1,4,5,y / 2,52,5,z"
      })
  void namesAnArraysNodesForItsGraph(String lines) {
    DatasetLoader.Loaded loaded = named(lines, write("edges.csv", "from,to / 52,17"));
    assertThat(loaded.dataset().readings().nodes()).containsExactly("17", "4", "52");
    assertThat(series(loaded, 1)).containsExactly(2, 5);
    assertThat(Fixtures.edges(loaded.dataset().graph())).containsOnlyKeys("2>0");
    assertThat(loaded.named()).isTrue();
  }

  @Test
  void aNameIsItsWholeLine() {
    assertThat(named("B2, east / 007 / Main St 4", null).dataset().readings().nodes())
        .containsExactly("B2, east", "007", "Main St 4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a / b                        | 2 names
          id / a / b                   | 2 names
          a / b / c / d                | the readings have 3 nodes
          a / b / a                    | 'a' twice
          0,17 / 1,4 / 2,52            | without a header
          id,site / 1,a / 2,b / 3,c    | not clear which
          ' / '                        | empty
          """)
  void refusesAListThatDoesNotFit(String lines, String problem) {
    assertRefused(() -> named(lines, null), "ids.txt", problem);
  }

  @Test
  void namesATableWithoutAHeaderAndIsNoTableOfItsFolder() {
    String names = " names=" + write("ids.txt", "a / b");
    write("table.csv", "1.5,2.5 / 3.5,4.5");
    assertThat(load(folder, CALENDAR + names).dataset().readings().nodes())
        .containsExactly("a", "b");
    assertThat(read("2024-01-01,1.5,2.5 / 2024-01-02,3.5,4.5", names).nodes())
        .containsExactly("a", "b");
    DatasetLoader.Loaded own = load("x,y / 1,2", CALENDAR + names);
    assertThat(own.dataset().readings().nodes()).containsExactly("x", "y");
    assertWarned(own, "data.names: it has no effect");
  }
}
