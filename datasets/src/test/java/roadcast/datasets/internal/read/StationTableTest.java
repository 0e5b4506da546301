package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.ArrayFixtures.resource;
import static roadcast.datasets.internal.read.Loading.CALENDAR;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Fixtures;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.support.CsvFields;

/** Graphs from stations along roads, from tables of nodes with flaws, and from sparse matrices. */
class StationTableTest extends TableTestBase {
  private static final String BOTH_WAYS =
      "ID,Fwy,Dir,Abs_PM,Latitude,Longitude / a,5,N,9.5,36,-120 / b,5,S,9.5,36,-120.0003"
          + " / c,5,N,10,36.007,-120 / d,5,S,10,36.007,-120.0003";

  private DatasetLoader.Loaded graph(String nodes, Path graph, String settings) {
    Path values = write("speed.csv", nodes + " / " + nodes.replaceAll("[^,]+", "1.5"));
    return Loading.load(values, graph, CALENDAR + " header=true " + settings);
  }

  private DatasetLoader.Loaded graph(String nodes, String lines, String settings) {
    return graph(nodes, write("graph.csv", lines), settings);
  }

  private static Map<String, Float> edges(DatasetLoader.Loaded loaded) {
    return Fixtures.edges(loaded.dataset().graph());
  }

  @Test
  void edgesRunWithTheTrafficAndNeverCrossTheMedian() {
    DatasetLoader.Loaded loaded = graph("a,b,c,d", BOTH_WAYS, "");
    float halfASigma = (float) Math.exp(-0.25);
    assertThat(edges(loaded)).isEqualTo(Map.of("0>2", halfASigma, "3>1", halfASigma));
    assertThat(loaded.dataset().coordinates()).hasSize(4).startsWith(new Coordinates(36, -120));
    assertThat(loaded.warnings()).isEmpty();
    assertThat(edges(graph("a,b,c,d", BOTH_WAYS, "kind=DISTANCES sigma=0.5")))
        .containsEntry("0>2", (float) Math.exp(-1));
  }

  @Test
  void theSettingsOfCoordinatesStillJoinTheNearest() {
    assertThat(edges(graph("a,b,c,d", BOTH_WAYS, "kind=COORDINATES"))).containsKey("0>1");
    DatasetLoader.Loaded loaded = graph("a,b,c,d", BOTH_WAYS, "neighbours=1");
    assertThat(edges(loaded)).containsKey("0>1");
    assertWarned(loaded, "across a road");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          id,Fwy,Dir,Abs_PM,Type / a,5,N,1,ML / b,5,N,2,OR / c,5,N,3,FR / d,5,N,4,ML            | 0>3 1>3 0>2
          id,Fwy,Dir,Abs_PM,Type / a,5,W,2,ML / b,5,W,2,HV / c,5,W,1,ML / d,10,W,0,ML           | 0>2 1>2
          id,Fwy,Dir,Abs_PM / a,5,E,1 / b,5,E,2 / x,5,E,2.5 / c,5,E,3 / d,5,E,                  | 0>1 1>2
          station;route;direction;milepost / a;I-5;SB;1,5 / b;I-5;South;2,5 / c;I-5;NB;1 / d;I-5;Northbound;2 | 1>0 2>3
          site,road,direction,km,lat,lon / a,M4,W,1,51,-1 / b,M4,W,8,51,-1.1 / c,M4,E,1,51,-1 / d,M4,E,8,51,-1.1 | 0>1 3>2
          site,road,carriageway,km / a,A1,A,1 / b,A1,A,2 / c,A1,B,1 / d,A1,B,2                  | 0>1 1>0 2>3 3>2
          """)
  void aTableOfStationsIsToldByItsColumns(String lines, String expected) {
    assertThat(edges(graph("a,b,c,d", lines, ""))).containsOnlyKeys(expected.split(" ", -1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "kind=COORDINATES"})
  void aBlankCoordinateMattersOnlyForANodeWithReadings(String settings) {
    String lines = BOTH_WAYS + " / e,5,N,11,, / f,5,N,12,unknown,999";
    DatasetLoader.Loaded unused = graph("a,b,c,d", lines, settings);
    assertThat(unused.dataset().coordinates()).hasSize(4);
    assertThat(unused.warnings()).noneMatch(warning -> warning.contains("coordinates"));
    DatasetLoader.Loaded used = graph("a,b,c,d,e", lines, settings);
    assertWarned(used, "no coordinates for 1 node ('e')");
    assertThat(used.dataset().coordinates()).isEmpty();
    assertThat(edges(used)).containsAllEntriesOf(settings.isEmpty() ? Map.of() : edges(unused));
    assertThat(edges(used).containsKey("2>4")).isEqualTo(settings.isEmpty());
  }

  @Test
  void aRepeatedRowChangesNothingUnlessItMovesTheNode() {
    String lines = "id,lat,lon,since / a,50,10,2005 / b,50.002,10,2005 / c,50.01,10,2005";
    DatasetLoader.Loaded once = graph("a,b,c", lines, "");
    DatasetLoader.Loaded again = graph("a,b,c", lines + " / b,50.0020,10.0,2015 / c,,,2020", "");
    assertThat(edges(again)).isNotEmpty().isEqualTo(edges(once));
    assertThat(again.dataset().coordinates()).isEqualTo(once.dataset().coordinates());
    assertThat(again.warnings()).isEqualTo(once.warnings());
    assertRefused(() -> graph("a,b,c", lines + " / b,51,10,2015", ""), "line 5", "line 3");
    assertThat(edges(graph("a,b", lines + " / c,51,10,2015", "sigma=999"))).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csr", "csc", "coo", "dia", "bsr"})
  void readsEachOfSciPysSparseForms(String form) {
    Path matrix = write("adj.npz", resource(form + ".npz"));
    assertThat(edges(graph("a,b,c,d", matrix, "")))
        .isEqualTo(Map.of("0>1", 0.5f, "1>2", 0.7f, "2>3", 0.9f));
    assertRefused(() -> graph("a,b,c", matrix, ""), "4 nodes, but the readings have 3");
  }

  @Test
  void namesThatLookLikeFormulasComeBackFromOwnTables() {
    String pairs =
        "from,to,weight\n" + CsvFields.row("+A1", "-A1", 0.5f) + CsvFields.row("-A1", "@x", 1f);
    assertThat(edges(graph("+A1,-A1,@x", pairs, ""))).isEqualTo(Map.of("0>1", 0.5f, "1>2", 1f));
  }
}
