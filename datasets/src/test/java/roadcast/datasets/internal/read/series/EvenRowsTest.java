package roadcast.datasets.internal.read.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.datasets.internal.support.TimeSpan;

class EvenRowsTest {
  private static final int ROWS = 72;

  /** The clocks go back within the second period, which starts on a Saturday. */
  @ParameterizedTest
  @ValueSource(strings = {"2023-05-01T00:00:00Z", "2023-10-28T00:00:00Z", "2023-05-01T00:00:05Z"})
  void rowsInOrderGiveWhatRowsInReverseDo(String start) {
    DataSettings plain = DataSettings.DEFAULTS;
    for (DataSettings settings :
        List.of(
            plain,
            plain.with(draft -> draft.last = TimeSpan.parse("1d").orElseThrow()),
            plain.with(draft -> draft.days = Timeline.Days.WEEKDAYS))) {
      assertThat(read(Instant.parse(start), settings, row -> row))
          .isEqualTo(read(Instant.parse(start), settings, row -> ROWS - 1 - row));
    }
  }

  @Test
  void evenRowsAreNotCopied() {
    RawReadings raw = raw(Instant.EPOCH, row -> row);
    Readings readings =
        ProcessedReadings.of(raw, DataSettings.DEFAULTS, "frame", new ReadNotes()).readings();

    raw.values().get(0)[1][5] = 99;

    assertThat(readings.value(0, 1, 5)).isEqualTo(99);
  }

  private static List<Object> read(Instant start, DataSettings settings, IntUnaryOperator hour) {
    ReadNotes notes = new ReadNotes();
    Readings readings = ProcessedReadings.of(raw(start, hour), settings, "frame", notes).readings();
    return List.of(ContentHash.of(readings), notes.understood(), notes.warnings());
  }

  private static RawReadings raw(Instant start, IntUnaryOperator hour) {
    long[] seconds = new long[ROWS];
    float[][] values = new float[2][ROWS];
    for (int row = 0; row < ROWS; row++) {
      int at = hour.applyAsInt(row);
      seconds[row] = start.getEpochSecond() + 3_600L * at;
      values[0][row] = at % 7 == 0 ? Float.NaN : at;
      values[1][row] = -(float) (at % 3);
    }
    return new RawReadings(
        new RawReadings.Stamped(seconds, ZoneId.of("Europe/Berlin")),
        List.of("a", "b"),
        List.of("value"),
        List.<float[][]>of(values),
        true);
  }
}
