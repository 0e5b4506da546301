package roadcast.datasets.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.ArrayFixtures.copy;
import static roadcast.datasets.internal.read.ArrayFixtures.npy;
import static roadcast.datasets.internal.read.ArrayFixtures.npz;
import static roadcast.datasets.internal.read.ArrayFixtures.numbers;
import static roadcast.datasets.internal.read.ArrayFixtures.save;
import static roadcast.datasets.internal.read.Loading.CALENDAR;
import static roadcast.datasets.internal.read.Loading.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Fixtures;
import roadcast.datasets.Readings;

class ArrayFilesTest {
  private static final List<String> TYPES =
      List.of("<f4", ">f4", "<f8", ">f8", "|i1", "<i2", ">i4", "<i8", "|u1", ">u2", "<u4", "<u8");

  @TempDir Path folder;

  private static Readings read(Path file, String settings) {
    return Loading.load(file, null, settings).dataset().readings();
  }

  private static void assertMadeReadings(Readings readings, float scale) {
    assertThat(readings.timeline()).isEqualTo(Fixtures.FIVE_MINUTES);
    assertThat(readings.nodes()).hasSize(3);
    assertThat(readings.series(0, 1))
        .containsExactly(Float.NaN, 11.5f * scale, 12.5f * scale, 13.5f * scale);
    assertThat(readings.value(0, 2, 0)).isEqualTo(20.5f * scale);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain.npy", "fortran.npy", "half.npy", "features.npz", "untimed.h5"})
  void readsWhatPythonWrote(String name) {
    assertMadeReadings(read(copy(folder, name), CALENDAR), 1);
  }

  @ParameterizedTest
  @CsvSource({
    "fixed.h5, 007 Århus c",
    "blocks.h5, 007 Århus c",
    "table.h5, 007 Århus c",
    "zoned.h5, 007 Århus c",
    "nanoseconds.h5, 773869 5 6"
  })
  void aFrameBringsItsNamesAndLocalTimes(String name, String nodes) {
    Readings readings = read(copy(folder, name), "");
    assertThat(String.join(" ", readings.nodes())).isEqualTo(nodes);
    assertMadeReadings(readings, 1);
  }

  @Test
  void aFramesTimesAreConvertedAndResampled() {
    Readings readings = read(copy(folder, "zoned.h5"), "timezone=UTC interval=10m");
    assertThat(readings.timeline().start()).isEqualTo("2023-12-31T23:00");
    assertThat(readings.series(0, 1)).containsExactly(11.5f, 13f);
  }

  @Test
  void theTargetComesFirstAmongTheFeatures() {
    Path file = copy(folder, "features.npz");
    Readings readings = read(file, CALENDAR + " features=flow,speed target=speed");
    assertThat(readings.features()).containsExactly("speed", "flow");
    assertMadeReadings(readings, 2);
    assertThat(Loading.load(file, null, CALENDAR).warnings())
        .anyMatch(warning -> warning.contains("data.features"));
    assertThat(read(file, CALENDAR + " key=other").steps()).isEqualTo(2);
  }

  @Property(tries = 80, seed = "6")
  void anyArrayComesBackAsItWasWritten(
      @ForAll @IntRange(min = 1, max = 3) int axes,
      @ForAll @IntRange(min = 1, max = 3) int version,
      @ForAll @IntRange(max = 11) int typeNumber,
      @ForAll boolean fortran,
      @ForAll boolean zipped,
      @ForAll Random random)
      throws IOException {
    String type = TYPES.get(typeNumber);
    int steps = 1 + random.nextInt(1_500);
    int nodes = axes > 1 ? 1 + random.nextInt(5) : 1;
    int features = axes > 2 ? 1 + random.nextInt(3) : 1;
    float[][][] expected = new float[features][nodes][steps];
    double[] stored = new double[features * nodes * steps];
    for (int at = 0; at < stored.length; at++) {
      stored[at] =
          switch (type.charAt(1)) {
            case 'f' -> random.nextInt(9) == 0 ? Double.NaN : 100 * random.nextDouble();
            case 'i' -> random.nextInt(256) - 128;
            default -> random.nextInt(256);
          };
      int feature = fortran ? at / steps / nodes : at % features;
      int node = at / (fortran ? steps : features) % nodes;
      expected[feature][node][fortran ? at % steps : at / features / nodes] = (float) stored[at];
    }
    byte[] bytes =
        npy(
            version,
            type,
            fortran,
            stored,
            Arrays.copyOf(new long[] {steps, nodes, features}, axes));
    Path file = Files.createTempFile("array", "");
    try {
      Readings readings = read(Files.write(file, zipped ? npz(bytes, "any") : bytes), CALENDAR);
      assertThat(readings.features()).hasSize(features);
      for (int feature = 0; feature < features; feature++) {
        for (int node = 0; node < nodes; node++) {
          assertThat(readings.series(feature, node)).isEqualTo(expected[feature][node]);
        }
      }
    } finally {
      Files.delete(file);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          objects.npy  |                     | Python objects
          series.h5    |                     | is a 'series'
          blosc.h5     |                     | complib='zlib'
          fixed.h5     | key=speed           | no 'speed'
          plain.npy    | key=data            | Leave data.key out
          features.npz | features=a,b,c      | has 2 features
          features.npz | target=speed        | data.features
          """)
  void refusesWhatItCannotRead(String name, String settings, String message) {
    assertRefused(() -> read(copy(folder, name), CALENDAR + " " + settings), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain.npy", "features.npz", "fixed.h5"})
  void aCutOffFileIsNamedAsSuch(String name) {
    byte[] whole = ArrayFixtures.resource(name);
    for (int length : new int[] {70, whole.length / 2, whole.length * 9 / 10}) {
      assertRefused(
          () -> read(save(folder, name, Arrays.copyOf(whole, length)), CALENDAR), name, "cut off");
    }
  }

  @Test
  void aWrongChecksumIsDamage() {
    byte[] archive = npz(npy(new double[2], 2), "data");
    archive[new String(archive, ISO_8859_1).indexOf("PK\1\2") + 16] ^= 1;
    assertBytesRefused(archive, "damaged .npz", "a checksum is wrong");
  }

  private void assertBytesRefused(byte[] bytes, String... words) {
    assertRefused(() -> read(save(folder, "array", bytes), CALENDAR), words);
  }

  @Test
  void refusesOtherThingsThanASeries() {
    byte[] two = npy(new double[2], 2);
    assertBytesRefused(npy(new double[1], 1, 1, 1, 1), "step x node x feature");
    assertBytesRefused(npy(new double[0], 0, 3), "no readings");
    assertBytesRefused(npy(new double[] {1, 1e300}, 2), "step 1 of node 0", "too large");
    assertBytesRefused(npy(new double[3], 2), "goes on after");
    assertBytesRefused(npz(two, "x", "y"), "windows");
    assertBytesRefused(npz(two, "a", "b"), "'a', 'b'", "data.key");
    assertBytesRefused(npz(two, "data", "format", "shape"), "sparse");
    assertRefused(() -> read(save(folder, "two.npy", two), ""), "data.start", "data.interval");
  }

  @Test
  void aStatedSizeTakesNoMemoryUntilItIsBelieved() {
    assertBytesRefused(npy(new double[1], 90_000_000, 1_000), "cut off after 8 of");
    assertBytesRefused(npy(new double[1], 1L << 40, 1L << 40), "beyond what can be read");
    assertBytesRefused(
        npz(npy(1, "|u1", false, new double[1_000_001], 1, 1_000_001), "data"),
        "limit of 1,000,000 nodes");
    assertBytesRefused(npy(new double[101], 1, 1, 101), "limit of 100 features");
  }

  private void describe(String name, String shape, String more) {
    Loading.write(
        folder,
        name,
        "{\"domain\": \"speed\", \"shape\": %s, \"frequency (minutes)\": 5%s}"
            .formatted(shape, more));
  }

  @Test
  void basicTsKeepsItsReadingsAndDropsItsCalendar() {
    describe(
        "desc.json",
        "[2, 2, 2]",
        ", \"feature_description\": [\"speed\", \"time of day\"], \"regular_settings\": {\"NULL_VAL\": 0.0}");
    assertRefused(() -> read(folder, "start=2024-01-01"), "BasicTS", "data.dat");
    // Its first byte is that of a brace.
    float first = Float.intBitsToFloat(0x4270007b);
    double later = 1 / 288.0;
    save(folder, "data.dat", numbers("<f4", first, 0, 50, 0, 61, later, 51, later));
    for (Path given : List.of(folder, folder.resolve("desc.json"), folder.resolve("data.dat"))) {
      Readings readings = read(given, "start=2024-01-01");
      assertThat(readings.features()).containsExactly("speed");
      assertThat(readings.timeline()).isEqualTo(Fixtures.FIVE_MINUTES);
      assertThat(readings.series(0, 0)).containsExactly(first, 61);
    }
    assertThat(Loading.load(folder, null, "start=2024-01-01T08:00").warnings())
        .anyMatch(warning -> warning.contains("data.missing=[0]"))
        .anyMatch(warning -> warning.contains("Check data.start"));
    assertRefused(() -> read(folder, ""), "data.start");
    save(folder, "data.dat", numbers("<f4", 1, 2, 3));
    assertRefused(() -> read(folder, "start=2024-01-01"), "data.dat", "cut off");
  }

  @Test
  void basicTsPartsAreJoinedInOrder() {
    describe("meta.json", "[3, 2]", "");
    List<String> parts = List.of("train", "val", "test");
    IntStream.range(0, 3)
        .forEach(i -> save(folder, parts.get(i) + "_data.npy", npy(new double[] {9, i}, 1, 2)));
    assertThat(read(folder, "start=2024-01-01").series(0, 1)).containsExactly(0, 1, 2);
    describe("meta.json", "[4, 2]", "");
    assertRefused(() -> read(folder, "start=2024-01-01"), "do not add up");
    describe("meta.json", "[90000000, 900000]", "");
    assertRefused(() -> read(folder, "start=2024-01-01"), "too much for Java's heap");
  }
}
