package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static roadcast.datasets.internal.read.ArrayFixtures.npy;
import static roadcast.datasets.internal.read.ArrayFixtures.resource;
import static roadcast.datasets.internal.read.Loading.CALENDAR;
import static roadcast.datasets.internal.read.Loading.assertRefused;
import static roadcast.datasets.internal.read.TableFiles.gzip;
import static roadcast.datasets.internal.read.TableFiles.zip;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roadcast.datasets.Fixtures;
import roadcast.datasets.Readings;

/** Folders with empty files, and with an array for each period. */
class SeveralFilesTest extends TableTestBase {
  @Test
  void emptyFilesAreLeftOutAndListed() {
    write("1.csv", "t,a / 2024-01-01,1 / 2024-01-02,2");
    write("2.csv.gz", gzip(new byte[0]));
    write("3.csv", " /  / ");
    write("4.csv", "t,a / 2024-01-04,4");
    write("5.zip", zip(Map.of()));
    DatasetLoader.Loaded loaded = load(folder, "");
    assertThat(series(loaded, 0)).containsExactly(1, 2, NAN, 4);
    assertWarned(loaded, "2.csv.gz: it is empty", "3.csv: it is empty", "5.zip: it is empty");
    assertRefused(() -> load(folder.resolve("[23]*"), ""), "all of its files are empty");
    assertRefused(() -> load(folder.resolve("3.csv"), ""), "3.csv: it is empty");
  }

  @Test
  void withoutTimestampsAnEmptyFileWouldShiftTheRest() {
    write("1.csv", "a / 1 / 2");
    write("2.csv", "");
    write("3.csv", "a / 5 / 6");
    assertRefused(() -> load(folder, CALENDAR), "2.csv", "cannot be counted");
  }

  @Test
  void framesAreJoinedByTimeAndName() {
    write("a.h5", resource("later.h5"));
    write("b.h5", resource("fixed.h5"));
    write("c.h5", resource("nanoseconds.h5"));
    write("adjacency.npy", npy(new double[4], 2, 2));
    write("meta.csv", "id,lat,lon / c,1,2");
    DatasetLoader.Loaded loaded = load(folder, "");
    Readings readings = loaded.dataset().readings();
    assertThat(readings.timeline()).isEqualTo(Fixtures.FIVE_MINUTES);
    assertThat(readings.nodes()).containsExactly("c", "007", "d", "Århus", "773869", "5", "6");
    assertThat(series(loaded, 0))
        .containsExactly(20.5f, 21.5f, 22.5f, 23.5f, 0.5f, 1.5f, 2.5f, 3.5f);
    assertThat(series(loaded, 4)).containsExactly(0.5f, 1.5f, 2.5f, 3.5f, NAN, NAN, NAN, NAN);
    assertWarned(loaded, "adjacency.npy: it is left out", "1 table without timestamps");
  }

  @Test
  void framesAreJoinedInAnArchiveToo() {
    byte[] years = zip(Map.of("2023.h5", resource("fixed.h5"), "2024.h5", resource("later.h5")));
    assertThat(load(write("years.zip", years), "").dataset().readings().steps()).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource({
    "table.h5, a copy or another quantity",
    "zoned.h5, timestamps with a zone",
    "untimed.h5, no timestamps"
  })
  void framesThatAreNoPeriodsOfOneSeriesAreRefused(String other, String problem) {
    write("a.h5", resource("fixed.h5"));
    write("b.h5", resource(other));
    assertRefused(() -> load(folder, ""), "b.h5", problem);
  }

  @Test
  void arraysWithoutTimestampsFollowTheNumbersInTheirNames() {
    write("day10.npy", npy(new double[] {5, 6}, 1, 2));
    write("day2.npy", npy(new double[] {1, 2, 3, 4}, 2, 2));
    assertThat(series(load(folder, CALENDAR), 1)).containsExactly(2, 4, 6);
    assertRefused(() -> load(folder, ""), "data.start");
    write("weights.npy", npy(new double[4], 2, 2));
    assertRefused(() -> load(folder, CALENDAR), "weights.npy", "more than a number");
    write("day11.npy", npy(new double[3], 1, 3));
    assertRefused(() -> load(folder, CALENDAR), "day11.npy", "nodes or features");
  }

  @Test
  void anArrayIsNotJoinedWithTables() {
    write("a.h5", resource("fixed.h5"));
    write("b.csv", "t,c / 2024-01-02,1 / 2024-01-03,2");
    assertRefused(() -> load(folder, ""), "a.h5", "not joined with tables");
  }
}
