package roadcast.datasets.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.Loading.CALENDAR;
import static roadcast.datasets.internal.read.Loading.assertRefused;
import static roadcast.datasets.internal.read.TableFiles.gzip;
import static roadcast.datasets.internal.read.TableFiles.saved;
import static roadcast.datasets.internal.read.TableFiles.text;
import static roadcast.datasets.internal.read.TableFiles.zip;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Fixtures;
import roadcast.datasets.Readings;

class TableFormatsTest extends TableTestBase {
  private static final String EARLY = "t,a,b / 2024-01-01,1,2 / 2024-01-02,3,4 / ";

  private static void assertIsTheSavedTable(DatasetLoader.Loaded loaded) {
    Readings readings = loaded.dataset().readings();
    assertThat(readings.nodes()).containsExactly("007", "Søften, northbound");
    assertThat(readings.timeline()).hasToString("every 5m from 2024-07-01T08:00");
    assertThat(readings.series(0, 0)).containsExactly(61.5f, NAN, 63.25f);
    assertThat(readings.series(0, 1)).containsExactly(40, 41, 42);
  }

  private DatasetLoader.Loaded piped(InputStream bytes) {
    InputStream original = System.in;
    System.setIn(bytes);
    try {
      return load(Path.of("-"), "");
    } finally {
      System.setIn(original);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wide.parquet", "zoned.parquet", "indexed.parquet", "none.parquet", "gzip.parquet",
            "zstd.parquet", "lz4.parquet",
        "spark.parquet", "typed.parquet", "half.parquet", "typed.arrow", "lz4.arrow", "zstd.arrow",
            "views.arrow",
        "stream.arrows", "wide.xlsx", "report.xlsx", "iso.xlsx", "old-lz4.parquet", "polars.parquet"
      })
  void readsWhatOtherToolsSaved(String name) {
    assertIsTheSavedTable(load(write("any.name", saved(name)), ""));
    assertIsTheSavedTable(piped(new ByteArrayInputStream(gzip(saved(name)))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"zoned.parquet", "zstd.arrow"})
  void typedTimesKeepTheirZone(String name) {
    assertThat(
            load(write(name, saved(name)), "timezone=Europe/London")
                .dataset()
                .readings()
                .timeline()
                .start())
        .isEqualTo("2024-07-01T07:00");
  }

  @ParameterizedTest
  @ValueSource(strings = {"typed.parquet", "typed.arrow"})
  void nestedColumnsAreLeftOutAndUnsignedOnesKeepTheirSize(String name) {
    DatasetLoader.Loaded loaded = load(write(name, saved(name)), "target=flow");
    assertThat(series(loaded, 0)).containsOnly(200);
    assertTold(loaded, "left out", "'lanes'");
  }

  @Test
  void severalSheetsWithReadingsNeedAKey() {
    Path book = write("book.xlsx", saved("sheets.xlsx"));
    assertRefused(() -> load(book, ""), "'Early', 'Late'", "data.key");
    assertRefused(() -> load(book, "key=June"), "data.key", "'Early'");
    assertThat(series(load(book, "key=early"), 1)).containsExactly(40, 41);
    assertIsTheSavedTable(load(book, "key=*"));
  }

  @Test
  void filesAreJoinedByTimeAndName() {
    write("in [2]/early.csv", EARLY);
    write("in [2]/2024/late.csv.gz", gzip(text("c;T;a / 5,5;2024-01-03;6")));
    write("in [2]/.hidden.csv", "broken,\"");
    write("in [2]/map.png", "x");
    write("in [2]/places.csv", "id,lat / a,1");
    Path graph = write("in [2]/edges.csv", "from,to,built / a,b,2020-01-01 / b,c,2021-01-01");
    DatasetLoader.Loaded loaded = Loading.load(folder.resolve("in [2]"), graph, "");
    assertThat(loaded.dataset().readings().nodes()).containsExactly("c", "a", "b");
    assertThat(series(loaded, 0)).containsExactly(NAN, NAN, 5.5f);
    assertThat(series(loaded, 1)).containsExactly(1, 3, 6);
    assertTold(loaded, "joined 2 tables", "left out by name: 'map.png'");
    assertWarned(loaded, "left out 1 table without timestamps ('places')");
    assertThat(series(load(folder.resolve("in [2]/**/*{ly,te}.csv*"), ""), 1))
        .containsExactly(1, 3, 6);
    assertThat(series(load(folder.resolve("in [2]/ea*.csv"), ""), 0)).containsExactly(1, 3);
  }

  @Test
  void aFilePerSensorNamesItsNode() {
    write("north.csv", "time,speed / 2024-01-01,1 / 2024-01-02,2");
    write("south.csv", "time,speed / 2024-01-02,3");
    assertThat(load(folder, "").dataset().readings().nodes()).containsExactly("north", "south");
    write("south.csv", "time,speed / 2024-01-03,3");
    assertWarned(load(folder, ""), "at most half have readings at the same time");
    write("south.csv", "time,flow / 2024-01-03,3");
    assertRefused(() -> load(folder, ""), "south.csv", "'flow'", "'speed'");
  }

  @Test
  void filesWithoutTimestampsFollowOneAnotherByName() {
    write("day10.csv", "a,b / 3,4");
    write("day2.csv", "a,b / 1,2");
    assertThat(series(load(folder, CALENDAR), 0)).containsExactly(1, 3);
    assertRefused(() -> load(folder, ""), "none of its tables has timestamps", "data.start");
    write("day11.csv", "b,a / 3,4");
    assertRefused(() -> load(folder, CALENDAR), "day11.csv", "not those of");
    write("day11.csv", EARLY);
    assertRefused(() -> load(folder, CALENDAR), "day11.csv", "only some");
  }

  @Test
  void joinedGzipMembersAreAllReadFromAPipe() {
    InputStream both =
        new SequenceInputStream(
            new ByteArrayInputStream(gzip(text(EARLY))),
            new ByteArrayInputStream(gzip(text("t,a,b / 2024-01-03,5,6"))));
    assertThat(series(piped(both), 0)).containsExactly(1, 3, 5);
  }

  @Test
  void aGraphMayBeSavedAsReadingsAre() {
    Path graph =
        write("graph.gz", gzip("Kanten\r\nfrom;to;weight\r\na;b;0,5\r\n".getBytes(ISO_8859_1)));
    assertThat(Fixtures.edges(Loading.load(write("a.csv", EARLY), graph, "").dataset().graph()))
        .containsExactly(Map.entry("0>1", 0.5f));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "zip", "wide.xlsx", "wide.parquet", "lz4.arrow", "stream.arrows"})
  void aCutOffDownloadIsNamed(String kind) {
    byte[] whole =
        switch (kind) {
          case "gzip" -> gzip(text(EARLY));
          case "zip" -> zip(Map.of("a.csv", text(EARLY)));
          default -> saved(kind);
        };
    Path file = write("part", Arrays.copyOf(whole, whole.length - 12));
    assertRefused(() -> load(file, ""), "part", "is cut ");
  }

  @Test
  void aWrongChecksumIsDamage() {
    byte[] packed = gzip(text(EARLY));
    packed[packed.length - 6] ^= 1;
    assertRefused(() -> load(write("a.gz", packed), ""), "gzip file is damaged");
    byte[] archive = zip(Map.of("a.csv", text(EARLY)));
    archive[new String(archive, ISO_8859_1).indexOf("PK\1\2") + 16] ^= 1;
    assertRefused(() -> load(write("a.zip", archive), ""), "a.zip/a.csv", "damaged");
  }

  @ParameterizedTest
  @CsvSource({
    "425a6839314159,bzip2",
    "fd377a585a00,xz",
    "28b52ffd,zstd",
    "377abcaf271c,7-Zip",
    "526172211a07,RAR",
    "d0cf11e0a1b11ae1,.xls",
    "fffe000061000000,UTF-32",
    "612c620a312c3200000000,zero bytes",
    "fffe61002c,UTF-16"
  })
  void whatIsNotReadIsNamed(String start, String name) {
    assertRefused(() -> load(write("a.csv", HexFormat.of().parseHex(start)), ""), "a.csv", name);
  }

  @Test
  void standInsForAFileAreNamed() {
    assertRefused(() -> load(write("a.parquet", "\n<html><title>Sign in</title>"), ""), "web page");
    assertRefused(
        () -> load(write("a.csv.gz", "version https://git-lfs.github.com/spec/v1 / size 9"), ""),
        "git lfs pull");
    assertRefused(
        () -> load(write("a.tgz", gzip(text("a".repeat(257) + "ustar\0"))), ""), "tar archive");
    assertRefused(() -> load(write("a.parquet", saved("brotli.parquet")), ""), "BROTLI", "snappy");
  }

  @Test
  void theLimitsHold() {
    assertRefused(() -> load(write("deep", gzip(gzip(gzip(gzip(text(EARLY)))))), ""), "3 layers");
    assertRefused(
        () -> load(write("line", gzip(text("a".repeat(17 << 20)))), ""), "line 1", "16 MB");
    assertRefused(
        () -> load(write("cells", ",".repeat(1_000_200)), ""), "line 1", "1,000,100 cells");
    assertRefused(
        () -> load(write("bomb", gzip(text((" ".repeat(1 << 20) + "\n").repeat(33)))), ""),
        "500 times its size");
    assertRefused(() -> load("a,b / 1,\"2" + " / 3,4".repeat(200), CALENDAR), "line 2", "quote");
  }
}
