package roadcast.datasets.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.ArrayFixtures.copy;
import static roadcast.datasets.internal.read.ArrayFixtures.npy;
import static roadcast.datasets.internal.read.ArrayFixtures.npz;
import static roadcast.datasets.internal.read.ArrayFixtures.save;
import static roadcast.datasets.internal.read.Loading.CALENDAR;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Fixtures;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.read.graph.GraphFile;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.GraphSettings;

/** Tables of links, LibCity's files, and matrices in Python's formats. */
class GraphFormatsTest {
  private static final Map<String, Float> CHAIN = Map.of("0>1", 1f, "1>2", 1f);
  private static final Map<String, Float> WEIGHTED = Map.of("0>1", 0.5f, "1>2", 1f);
  private static final String TMC =
      "tmc,road,start_latitude,start_longitude,end_latitude,end_longitude,miles,active_start_date";

  @TempDir Path folder;

  private DatasetLoader.Loaded load(String nodes, Path graph, String settings) {
    String row = nodes.replaceAll("[^,]+", "1.5");
    return Loading.load(
        Loading.write(folder, "speed.csv", nodes + " / " + row),
        graph,
        CALENDAR + " header=true " + settings);
  }

  private DatasetLoader.Loaded load(String nodes, String lines, String settings) {
    return load(nodes, Loading.write(folder, "graph.csv", lines), settings);
  }

  private static Map<String, Float> edges(DatasetLoader.Loaded loaded) {
    return Fixtures.edges(loaded.dataset().graph());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,b,c | link_id,from_node_id,to_node_id,length / c,3,4,9 / a,1,2,9 / b,2,3,9 |
          a,b,c | road,code,u,v / A1,a,0,1 / A1,b,1,2 / A2,c,2,0.5                     |
          a,b,c | id,from,to / a,1,2.0 / b,2,3 / c,3,4 / a,1,2                         |
          a,b,c | p,q,r / a,x,y / b,y,z / c,z,w                    | node=p from=q to=r
          0,1,2 | link,from,to / 2,z,w / 0,x,y / 1,y,z                                 |
          0,1,2 | from,to / x,y / y,z / z,w                                | kind=LINKS
          1,2,3 | link,from,to / 1,1,2 / 2,2,3 / 3,3,4                     | kind=LINKS
          a,b,c | id,lat1,lon1,lat2,lon2 / a,0,0,0,1 / b,0.00001,1,0,2 / c,0,2,1,2     |
          """)
  void linksBecomeTheNodesOfALineGraph(String nodes, String lines, String settings) {
    DatasetLoader.Loaded loaded = load(nodes, lines, String.valueOf(settings));
    assertThat(edges(loaded)).isEqualTo(CHAIN);
    assertThat(loaded.warnings()).isEmpty();
  }

  @Property(tries = 40, seed = "6")
  void anyNetworksLinksMeetHeadToTailWithoutUTurns(
      @ForAll @IntRange(min = 1, max = 30) int links, @ForAll Random random) throws IOException {
    int[] tails = random.ints(links, 0, 6).toArray();
    int[] heads = random.ints(links, 0, 6).toArray();
    Map<String, Float> expected = new HashMap<>();
    List<String> rows = new ArrayList<>();
    for (int a = 0; a < links; a++) {
      rows.add(heads[a] + ",L" + a + "," + tails[a]);
      for (int b = 0; b < links; b++) {
        if (a != b && heads[a] == tails[b] && heads[b] != tails[a]) {
          expected.put(a + ">" + b, 1f);
        }
      }
    }
    Collections.shuffle(rows, random);
    rows.add(0, "to,name,from");
    assertThat(edgesOf(String.join("\n", rows).getBytes(ISO_8859_1), links)).isEqualTo(expected);
  }

  @Property(tries = 40, seed = "6")
  void anyMatrixComesBackAsItWasWritten(
      @ForAll @IntRange(min = 1, max = 9) int size, @ForAll boolean fortran, @ForAll Random random)
      throws IOException {
    double[] stored = new double[size * size];
    Map<String, Float> expected = new HashMap<>();
    for (int at = 0; at < stored.length; at++) {
      boolean loop = at / size == at % size;
      stored[at] = loop ? 1 : random.nextInt(3) / 2.0;
      if (!loop && stored[at] > 0) {
        String edge = fortran ? at % size + ">" + at / size : at / size + ">" + at % size;
        expected.put(edge, (float) stored[at]);
      }
    }
    assertThat(edgesOf(npy(1, "<f4", fortran, stored, size, size), size)).isEqualTo(expected);
  }

  private static Map<String, Float> edgesOf(byte[] content, int nodes) throws IOException {
    Path file = Files.write(Files.createTempFile("graph", ""), content);
    try {
      List<String> names = IntStream.range(0, nodes).mapToObj(node -> "L" + node).toList();
      return Fixtures.edges(
          GraphFile.read(file, GraphSettings.DEFAULTS, names, NodeNaming.COLUMNS, new ReadNotes())
              .graph());
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void aRowNumberDoesNotMakeEdgesIntoLinks() {
    assertThat(edges(load("0,1,2", "id,from,to,weight / 0,0,1,0.5 / 1,1,2,1", "")))
        .isEqualTo(WEIGHTED);
  }

  @Test
  void tmcsMeetByTheirNewestCoordinates() {
    DatasetLoader.Loaded loaded =
        load(
            "a,b,c,back",
            TMC
                + " / a,I-1,40,10,40,11,1,2020-01-01 / b,I-1,40,11,40,12,1,2021-01-01"
                + " / b,I-1,45,11,45,12,1,2020-01-01 / c,I-1,40,12,41,12,1,2020-01-01"
                + " / back,I-1,40,12,40,11.5,1,2020-01-01",
            "");
    assertThat(edges(loaded)).isEqualTo(CHAIN);
    assertThat(loaded.dataset().coordinates())
        .startsWith(new Coordinates(40, 10.5, new Coordinates.Offset(0, 0.5)));
    assertThat(loaded.understood()).anyMatch(note -> note.contains("drops 1 row"));
  }

  @Test
  void tmcsWithoutCoordinatesGiveNoGraphAndSaySo() {
    String lines = TMC + " / a,I-1,,,,,1,2020-01-01 / b,I-1,,,,,1,2020-01-01";
    DatasetLoader.Loaded loaded = load("a,b", lines, "");
    assertThat(loaded.dataset().graph()).isNull();
    assertThat(loaded.warnings()).singleElement().asString().contains("no coordinates", "no graph");
    assertRefused(() -> load("a,b", lines, "kind=COORDINATES"), "every node's coordinates");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "link,from,to / x,0,1 / a,1,2 / b,2,3 / c,3,4",
        "from,to / a,b / x,a / b,c",
        ",x,a,b,c / x,0,1,0,0 / a,0,0,1,0 / b,1,0,0,1 / c,0,0,0,0"
      })
  void aLargerNetworkIsCutToTheReadings(String lines) {
    DatasetLoader.Loaded loaded = load("a,b,c", lines, "");
    assertThat(edges(loaded)).isEqualTo(CHAIN);
    assertThat(loaded.warnings()).singleElement().asString().contains("without readings ('x')");
  }

  @Test
  void linksThatAreAbsentOrLooseAreNamed() {
    DatasetLoader.Loaded loaded =
        load("a,b,c,d,e", "link,from,to / a,1,2 / b,2,3 / c,3,4 / d,4,", "");
    assertThat(edges(loaded)).isEqualTo(CHAIN);
    assertThat(loaded.warnings())
        .anyMatch(warning -> warning.contains("lacks 1 node of the readings ('e')"))
        .anyMatch(warning -> warning.contains("missing for 1 link ('d')"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,b   | link,from,to / a,1,2 / b,2,3 / a,2,1 |               | line 4: the link 'a' has other ends on line 2
          a,b   | link,from,to / a,1,2 / ,2,3          | kind=LINKS    | line 3, column 1
          a,b   | link,from,to                         | kind=LINKS    | no links
          a,b   | from,to / 1,2 / 2,3                  | kind=LINKS    | graph.columns.node
          a,b   | link,p,q / a,1,2 / b,2,3             | kind=LINKS    | graph.columns.from
          a,b   | link,from,to / a,1,2 / b,2,3         | threshold=0.5 | all weigh 1
          1,2,3 | link,from,to / 1,1,2 / 2,2,3 / 3,3,1 |               | Set graph.kind to links
          a,b   | geo_id,type,coordinates / a,Point,"[37,-122]" / b,Point,"[1,2]" | | longitude, latitude
          a,b   | geo_id,type,coordinates / a,Point,[] / b,Point,"[1,2]"          | | some have none
          """)
  void refusesLinksThatDoNotFit(String nodes, String lines, String settings, String message) {
    assertRefused(() -> load(nodes, lines, String.valueOf(settings)), message);
  }

  @Test
  void aColumnOfTownsIsNoColumnOfJunctions() {
    List<String> names = IntStream.range(0, 101).mapToObj(link -> "L" + link).toList();
    String lines =
        names.stream()
            .collect(Collectors.joining(",Aarhus,Aarhus / ", "link,from,to / ", ",Aarhus,x"));
    assertRefused(() -> load(String.join(",", names), lines, ""), "over 100 links", "'Aarhus'");
  }

  @Test
  void libCitysConfigSaysWhatItsValuesAre() {
    Path rel =
        Loading.write(
            folder,
            "city.rel",
            "rel_id,type,origin_id,destination_id,weight / 0,geo,a,b,0.5 / 1,geo,b,c,1");
    assertThat(edges(load("a,b,c", rel, ""))).isEqualTo(WEIGHTED);
    Loading.write(folder, "config.json", "{\"info\": {\"set_weight_link_or_dist\": \"link\"}}");
    assertThat(edges(load("a,b,c", rel, ""))).isEqualTo(CHAIN);
    Loading.write(
        folder,
        "config.json",
        "{\"info\": {\"weight_col\": \"weight\", \"calculate_weight_adj\": true, \"weight_adj_epsilon\": 0.7}}");
    assertThat(edges(load("a,b,c", rel, ""))).isEqualTo(Map.of("0>1", (float) Math.exp(-1 / 9.0)));
    Loading.write(folder, "config.json", "{\"info\":");
    assertRefused(() -> load("a,b,c", rel, ""), "config.json", "not JSON");
    assertThat(edges(load("a,b,c", rel, "kind=WEIGHTS"))).isEqualTo(WEIGHTED);
  }

  @Test
  void libCitysGeoPlacesTheNodes() {
    Path geo =
        Loading.write(
            folder,
            "city.geo",
            "geo_id,type,coordinates / b,Point,\"[10.5, 60]\" / a,LineString,\"[[10, 60], [10, 61]]\"");
    Path rel =
        Loading.write(folder, "city.rel", "rel_id,type,origin_id,destination_id / 0,geo,a,b");
    for (Path file : List.of(geo, rel)) {
      assertThat(load("a,b", file, "").dataset().coordinates())
          .containsExactly(new Coordinates(60.5, 10), new Coordinates(60, 10.5));
    }
    assertThat(load("a,b", rel, "").warnings()).isEmpty();
    Loading.write(folder, "city.geo", "geo_id,type,coordinates / a,Point,[] / b,Point,[]");
    assertThat(load("a,b", rel, "").dataset().coordinates()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"adj_mx_0", "adj_mx_1", "adj_mx_2", "adj_mx_3", "adj_mx_4", "adj_mx_5", "bare"})
  void readsAPickleOfEveryProtocol(String name) {
    assertThat(edges(load("a,b,c", copy(folder, name + ".pkl"), ""))).isEqualTo(WEIGHTED);
  }

  @Test
  void aMatrixMayBeGzipped() throws IOException {
    Path file = folder.resolve("adj_mx.pkl.gz");
    try (GZIPOutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(ArrayFixtures.resource("adj_mx_2.pkl"));
    }
    assertThat(edges(load("a,b,c", file, ""))).isEqualTo(WEIGHTED);
  }

  @Test
  void aPickleIsNeverRun() {
    Path marker = folder.resolve("ran");
    String call = "\u0080\u0002cos\nmkdir\n(V" + marker + "\ntR.";
    assertRefused(
        () -> load("a,b", save(folder, "adj.pkl", call.getBytes(ISO_8859_1)), ""),
        "'os.mkdir'",
        "never run");
    assertThat(marker).doesNotExist();
  }

  @Test
  void aPickleIsRefusedBeyondItsLimits() {
    Map.of(
            "(".repeat(101),
            "deeper than 100",
            "N0".repeat(2_500_001),
            "5,000,000 instructions",
            "B\u00ff\u00ff\u00ff\u007f",
            "longer than 1 GB",
            "B\u00ff\u00ff\u00ff\u000f",
            "cut off",
            "]q\u0000h\u0000a.",
            "not laid out as expected")
        .forEach(
            (body, message) -> {
              Path file = save(folder, "adj.pkl", ("\u0080\u0002" + body).getBytes(ISO_8859_1));
              assertRefused(() -> load("a,b", file, ""), message);
            });
  }

  @Test
  void aNumpyMatrixMustBeSquareAndFit() {
    double far = Double.POSITIVE_INFINITY;
    byte[] distances = npy(new double[] {0, 50, far, 0}, 2, 2);
    assertThat(edges(load("a,b", save(folder, "adj.npz", npz(distances, "adj")), "sigma=100")))
        .isEqualTo(Map.of("0>1", (float) Math.exp(-0.25)));
    Map.of(
            "graph.kind=distances", distances,
            "no square matrix", npy(new double[2], 1, 2),
            "3 nodes, but the readings have 2", npy(new double[9], 3, 3),
            "cell [1, 0]: -1.0 is negative", npy(new double[] {1, 0, -1, 1}, 2, 2),
            "toarray", npz(distances, "data", "format", "shape"),
            "2 arrays", npz(distances, "a", "b"))
        .forEach(
            (message, bytes) ->
                assertRefused(() -> load("a,b", save(folder, "adj", bytes), ""), message));
  }

  @ParameterizedTest
  @CsvSource({
    "version https://git-lfs.github.com/spec/v1, Git LFS",
    "<!DOCTYPE html><html>, web page"
  })
  void whatIsSavedInAFilesPlaceIsNamed(String content, String message) {
    assertRefused(() -> load("a,b", Loading.write(folder, "adj_mx.pkl", content), ""), message);
  }
}
