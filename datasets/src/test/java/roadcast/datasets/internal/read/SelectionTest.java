package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.store.ArrowStore;

/** The keys that choose nodes and a period, bound the readings, and name the stamps' zone. */
class SelectionTest extends TableTestBase {
  private static final String TABLE =
      "time,007,7,east / 2024-07-01 00:00,1,2,3 / 2024-07-01 01:00,4,500,6 / 2024-07-01 02:00,7,8,9";

  private static final String BARE = "1.5,2.5,3.5 / 4.5,500.5,6.5 / 7.5,8.5,9.5";
  private static final String HOURLY = "start=2024-07-01 interval=1h ";

  private Path store(DatasetLoader.Loaded loaded) {
    Path file = folder.resolve("store" + loaded.hashCode() + ".arrow");
    ArrowStore.write(loaded.dataset(), file);
    return file;
  }

  private Dataset withGraph(String graph, String settings) {
    DatasetLoader.Loaded loaded =
        Loading.load(
            write("table.csv", TABLE), write("graph.csv", graph), settings + " range=0,100");
    assertThat(loaded.warnings()).isEmpty();
    return loaded.dataset();
  }

  private static List<String> edges(Dataset dataset) {
    List<String> nodes = dataset.readings().nodes();
    List<String> edges = new ArrayList<>();
    dataset
        .graph()
        .forEachEdge(
            (from, to, weight) -> edges.add(nodes.get(from) + ">" + nodes.get(to) + " " + weight));
    return edges;
  }

  @Test
  void keepsAndExcludesNodesInTheReadingsOrder() {
    assertThat(read(TABLE, "nodes=east,007").nodes()).containsExactly("007", "east");
    assertThat(read(TABLE, "nodes=east,007 exclude=007").series(0, 0)).containsExactly(3, 6, 9);
    Path list =
        write(
            "list.txt",
            "\ufeff=\"007\"\r\n\r\n# broken\r\neast;;\r\n".getBytes(StandardCharsets.UTF_8));
    assertThat(read(TABLE, "exclude=" + list).nodes()).containsExactly("7");
    assertThat(read(BARE, HOURLY + "exclude=1").nodes()).containsExactly("0", "2");
  }

  @Test
  void aListMayHaveAHeadingOrOneLineOrMoreColumns() {
    for (String lines :
        List.of("sensor_id / 007 / east", "\"007\",\"east\"", "road,id / A1,007 / A2,east")) {
      DatasetLoader.Loaded loaded = load(TABLE, "nodes=" + write("list.csv", lines));
      assertThat(loaded.dataset().readings().nodes()).containsExactly("007", "east");
      assertThat(loaded.warnings()).isEmpty();
    }
  }

  @Test
  void anUnknownNameIsToldWithASuggestion() {
    assertWarned(load(TABLE, "exclude=eats"), "data.exclude", "('eats')", "Did you mean 'east'?");
    assertWarned(load(TABLE, "nodes=east,07"), "data.nodes", "Did you mean '007'?");
    assertRefused(() -> load(TABLE, "nodes=East"), "data.nodes", "Did you mean 'east'?");
    assertRefused(() -> load(TABLE, "nodes=7 exclude=7"), "leaves no node");
    assertRefused(() -> load(TABLE, "exclude=" + folder.resolve("7")), "'data.exclude=[7]'");
  }

  @Test
  void aGraphOfAllNodesIsCutDownAndOneOfTheKeptNodesMustNameThem() {
    assertThat(edges(withGraph("0,0,0.5 / 0,0,0 / 0.25,0,0", "exclude=7 kind=WEIGHTS")))
        .containsExactly("007>east 0.5", "east>007 0.25");
    for (String places : List.of("7,51.0,0.2 / ", "")) {
      assertThat(
              withGraph(
                      "id,lat,lon / east,51.0,0.3 / " + places + "007,51.0,0.1",
                      "exclude=7 sigma=50000")
                  .coordinates())
          .containsExactly(new Coordinates(51, 0.1), new Coordinates(51, 0.3));
    }
    assertRefused(() -> withGraph("0,0.5 / 0.25,0", "exclude=7 kind=WEIGHTS"), "graph.csv");
  }

  @Test
  void fromAndRangeApplyToTablesWithAndWithoutStampsAndToStores() {
    String settings = "since=2024-07-01T00:30 range=0,200 exclude=0,007,2,east";
    for (DatasetLoader.Loaded loaded :
        List.of(
            load(TABLE, settings),
            load(BARE.replace(".5", ".0"), HOURLY + "header=false " + settings),
            load(store(load(TABLE, "")), settings))) {
      assertThat(loaded.dataset().readings().timeline().start()).hasToString("2024-07-01T01:00");
      assertThat(series(loaded, 0)).containsExactly(NAN, 8);
      assertTold(loaded, "data.from leaves out the first 1 step", "data.range hides 1 reading");
    }
    assertRefused(() -> load(TABLE, "since=2024-07-02"), "data.from", "2024-07-01T02:00");
    assertWarned(load(TABLE, "range=0,3"), "data.range hides 66% of the readings");
  }

  @Test
  void plainTimesMoveOnlyWhenTheirZoneIsGiven() {
    String both = "source_timezone=UTC timezone=Europe/Copenhagen";
    Path plain = store(load(TABLE, ""));
    for (DatasetLoader.Loaded loaded :
        List.of(
            load(TABLE, both),
            load(BARE, HOURLY + both),
            load(plain, both),
            load(store(load(TABLE, both)), both))) {
      assertThat(loaded.dataset().readings().timeline().start()).hasToString("2024-07-01T02:00");
      assertThat(loaded.warnings()).noneMatch(warning -> warning.contains("timezone"));
    }
    String alone = "timezone=Europe/Copenhagen";
    for (DatasetLoader.Loaded loaded :
        List.of(load(TABLE, alone), load(BARE, HOURLY + alone), load(plain, alone))) {
      assertThat(loaded.dataset().readings().timeline().start()).hasToString("2024-07-01T00:00");
      assertThat(loaded.warnings())
          .filteredOn(warning -> warning.contains("Set data.source_timezone"))
          .hasSize(1);
    }
    assertWarned(load(TABLE, "source_timezone=UTC"), "no effect alone", "Set data.timezone");
    assertWarned(load(TABLE.replace(":00,", ":00Z,"), both), "all its times state their zone");
  }

  @Test
  void stampsInUtcFollowTheRoadsClocksThroughAChange() {
    DatasetLoader.Loaded spring =
        load(
            "time,a / 2024-03-30 23:00,1 / 2024-03-31 00:00,2 / 2024-03-31 01:00,4 / 2024-03-31 02:00,8",
            "source_timezone=UTC timezone=Europe/Berlin");
    assertThat(series(spring, 0)).containsExactly(1, 2, NAN, 4, 8);
  }

  @Test
  void aStoreIsReadUnderTheSettingsOfItsImportWithoutApplyingThemTwice() {
    String counts =
        "time,id,n,ok / 2024-07-01 00:00,a,60,1 / 2024-07-01 01:00,a,70,1 / 2024-07-01 02:00,a,80,1 / 2024-07-01 03:00,a,5,0 / 2024-07-01 00:00,b,1,1";
    String settings = "target=n counts=n range=0,100 missing_when=ok:0 exclude=b unit=veh ";
    DatasetLoader.Loaded source = load(counts, settings + "interval=2h");
    DatasetLoader.Loaded again = load(store(source), settings);
    assertThat(series(again, 0)).containsExactly(130, 160);
    assertThat(again.warnings()).isEmpty();
    Dataset alone = load(store(source), "interval=4h").dataset();
    assertThat(alone.readings().series(0, 0)).containsExactly(290);
    assertThat(alone.source()).isEqualTo(source.dataset().source());
    assertThat(alone.allNodes()).containsExactly("a", "b");
    assertWarned(load(store(source), "unit=pcu"), "it is in 'veh'");
  }

  @Test
  void aQuantityThatIsOnlyGuessedFromANameIsWarnedOf() {
    String table =
        "time,sensor,Hourly flow north / 2024-07-01 00:00,a,600 / 2024-07-01 01:00,a,610";
    assertWarned(load(table, ""), "Set data.quantity=flow");
    assertThat(load(table, "quantity=FLOW").warnings()).isEmpty();
  }

  @Test
  void aUnitThatContradictsTheTargetsNameIsWarnedOf() {
    String table = "time,sensor,speed_mph / 2024-07-01 00:00,a,60 / 2024-07-01 01:00,a,61";
    assertWarned(load(table, "unit=km/h"), "data.unit", "'speed_mph'");
    assertThat(load(table, "unit=mph").warnings()).isEmpty();
  }
}
