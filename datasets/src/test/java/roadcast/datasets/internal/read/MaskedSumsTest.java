package roadcast.datasets.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.store.ArrowStore;

/** Sums make up for readings that were lost, and not for the zeros of an empty road. */
class MaskedSumsTest extends TableTestBase {
  private static final String COUNTS =
      "time,sensor,flow,speed,valid / 2024-01-01 00:00,a,10,50,1 / 2024-01-01 00:05,a,0,0,0 / 2024-01-01 00:10,a,20,60,1"
          + " / 2024-01-01 00:15,a,0,0,0 / 2024-01-01 00:20,a,0,0,0 / 2024-01-01 00:25,a,3,40,1"
          + " / 2024-01-01 00:30,a,0,0,0 / 2024-01-01 00:35,a,0,0,0 / 2024-01-01 00:40,a,0,0,0";

  @Test
  void aHiddenZeroAddsNothing() {
    for (String mask :
        List.of("missing=0", "range=1,500", "missing_when=flow:0", "missing_when=speed:0")) {
      DatasetLoader.Loaded loaded = load(COUNTS, "target=flow interval=15m " + mask);
      assertThat(series(loaded, 0)).as(mask).containsExactly(30, 3, NAN);
      assertWarned(loaded, "hidden zeros as no vehicles in 2 sums");
    }
  }

  @Test
  void aFlaggedOutageAndAnErrorCodeAreMadeUpFor() {
    assertThat(series(load(COUNTS, "target=flow interval=15m missing_when=valid:0"), 0))
        .containsExactly(45, NAN, NAN);
    assertThat(
            series(
                load(COUNTS.replace("05,a,0", "05,a,255"), "target=flow interval=15m missing=255"),
                0))
        .containsExactly(45, 3, 0);
  }

  @Test
  void theTargetsMasksLeaveOtherSumsAlone() {
    Readings readings =
        read(COUNTS, "features=speed,flow interval=15m missing=0 missing_when=flow:0");
    assertThat(readings.series(0, 0)).containsExactly(55, 40, NAN);
    assertThat(readings.series(1, 0)).containsExactly(30, 3, 0);
    assertWarned(
        load(
            COUNTS.replace("05,a,0,0", "05,a,255,255"),
            "features=speed,flow interval=15m missing=255"),
        "summed 1 reading of other features");
  }

  @Test
  void aStoreIsSummedAlikeOrSaysWhyItCannotBe() {
    Path store = folder.resolve("counts.arrow");
    ArrowStore.write(load(COUNTS, "target=flow").dataset(), store);
    assertThat(series(load(store, "interval=15m missing=0"), 0)).containsExactly(30, 3, NAN);
    Path masked = folder.resolve("masked.arrow");
    ArrowStore.write(load(COUNTS, "target=flow missing=0").dataset(), masked);
    assertWarned(load(masked, "interval=15m"), "cannot be told from gaps", "import the data again");
  }
}
