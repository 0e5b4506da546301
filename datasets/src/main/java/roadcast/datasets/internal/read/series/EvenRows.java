package roadcast.datasets.internal.read.series;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.read.rows.RowTally;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.TimeSpan;

/** Spares an array whose rows are already its steps from being copied and merged cell by cell. */
final class EvenRows {
  /** Floats count exactly up to here. */
  private static final int MOST_ROWS = 1 << 24;

  private EvenRows() {}

  /**
   * Lays out one node whose readings are the rows' numbers. If those come out one after another,
   * with nothing to report, so would every node's, and the arrays are wrapped as they are.
   *
   * @param probe without nodes, of one feature, and with stamp i for row i
   */
  static Optional<Readings> wrap(
      RawReadings raw, Observations probe, RowTally tally, String file, ReadNotes notes) {
    int rows = raw.values().get(0)[0].length;
    if (rows > MOST_ROWS || Set.copyOf(raw.nodes()).size() < raw.nodes().size()) {
      return Optional.empty();
    }
    List<String> first = raw.nodes().subList(0, 1);
    NodeBuffer buffer = probe.buffer(first.get(0), file);
    for (int row = 0; row < rows; row++) {
      buffer.add(row, new float[] {row});
    }
    ReadNotes own = new ReadNotes();
    Readings laid = probe.finish(first, file, own);
    int from = (int) laid.value(0, 0, 0);
    if (Arrays.stream(RowTally.Event.values()).anyMatch(event -> tally.count(event) > 0)
        || IntStream.range(0, laid.steps()).anyMatch(i -> laid.value(0, 0, i) != from + i)) {
      return Optional.empty();
    }
    notes.understood().addAll(own.understood());
    notes.warnings().addAll(own.warnings());
    FloatBuffer[][] series = new FloatBuffer[raw.features().size()][raw.nodes().size()];
    for (int feature = 0; feature < series.length; feature++) {
      float[][] nodes = raw.values().get(feature);
      Arrays.setAll(series[feature], node -> asMerged(nodes[node]).slice(from, laid.steps()));
    }
    return Optional.of(Readings.wrap(laid.timeline(), raw.nodes(), raw.features(), series));
  }

  /** Whether all rows are as far apart as the first two, and as the settings ask for. */
  static boolean mayBe(RawReadings.RowTimes times, DataSettings settings) {
    if (!(times instanceof RawReadings.Stamped stamped) || stamped.seconds().length < 2) {
      return false;
    }
    long[] seconds = stamped.seconds();
    long gap = seconds[1] - seconds[0];
    TimeSpan asked = settings.interval();
    return gap > 0
        && (asked == null || asked.duration().toSeconds() == gap)
        && IntStream.range(1, seconds.length).allMatch(i -> seconds[i] - seconds[i - 1] == gap);
  }

  /** Merging leaves no negative zero and one kind of NaN, and digests of readings see the bits. */
  private static FloatBuffer asMerged(float[] values) {
    for (int row = 0; row < values.length; row++) {
      values[row] = Float.isNaN(values[row]) ? Float.NaN : values[row] + 0f;
    }
    return FloatBuffer.wrap(values);
  }
}
