package roadcast.datasets.internal.read.series;

import java.nio.FloatBuffer;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.rows.RowTally;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.KeptPeriod;
import roadcast.datasets.internal.read.time.PlainTimes;
import roadcast.datasets.internal.read.time.TimeConventions;
import roadcast.datasets.internal.read.time.Timestamps;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;

/**
 * Readings as the settings ask for them: the target first, masked, resampled and cut to the period.
 */
public record ProcessedReadings(Readings readings, NodeNaming naming) {
  /** Applies the settings to raw readings, whose arrays it changes and releases. */
  public static ProcessedReadings of(
      RawReadings raw, DataSettings settings, String file, ReadNotes notes) {
    List<String> names = new ArrayList<>(raw.features());
    List<float[][]> values = new ArrayList<>(raw.values());
    int target =
        settings.target() == null || names.size() == 1 ? 0 : names.indexOf(settings.target());
    Require.that(
        target >= 0,
        "data.target",
        "it is none of the features " + Words.some(names),
        "Name one of them");
    names.add(0, names.remove(target));
    values.add(0, values.remove(target));
    MissingMask mask = new MissingMask(settings);
    Optional<Timeline> kept =
        raw.times() instanceof RawReadings.Regular regular && !retimes(regular.timeline(), settings)
            ? Optional.of(regular.timeline())
            : Optional.empty();
    mask.apply(names, values, file, kept.isEmpty());
    mask.report(file, notes);
    new FurtherTargets(names, settings).apply(values);
    if (kept.isPresent()) {
      PlainTimes.of(settings).report(file, notes);
      FloatBuffer[][] series =
          values.stream()
              .map(
                  feature ->
                      Arrays.stream(feature).map(FloatBuffer::wrap).toArray(FloatBuffer[]::new))
              .toArray(FloatBuffer[][]::new);
      Readings all = Readings.wrap(kept.get(), raw.nodes(), names, series);
      return new ProcessedReadings(
          inPeriod(all, settings, file, notes), NodeNaming.of(raw.named()));
    }
    int rows = values.get(0)[0].length;
    if (names.size() == 1 && EvenRows.mayBe(raw.times(), settings)) {
      RowTally events = new RowTally();
      Observations probe = new Observations(names, settings, events);
      stamp(raw.times(), rows, probe.stamps(), file);
      Optional<Readings> even = EvenRows.wrap(raw, probe, events, file, notes);
      if (even.isPresent()) {
        return new ProcessedReadings(even.get(), NodeNaming.of(raw.named()));
      }
    }
    RowTally tally = new RowTally();
    Observations observations = new Observations(names, forTimes(raw.times(), settings), tally);
    stamp(raw.times(), rows, observations.stamps(), file);
    float[] reading = new float[names.size()];
    for (int node = 0; node < raw.nodes().size(); node++) {
      NodeBuffer buffer = observations.buffer(raw.nodes().get(node), file);
      for (int row = 0; row < rows; row++) {
        for (int feature = 0; feature < reading.length; feature++) {
          reading[feature] = values.get(feature)[node][row];
        }
        buffer.add(row, reading);
      }
      for (float[][] feature : values) {
        feature[node] = new float[0];
      }
    }
    Require.that(
        observations.nodes().size() == raw.nodes().size(),
        file,
        "two of its nodes have one name",
        "Give each its own");
    Readings readings = observations.finish(raw.nodes(), file, notes);
    tally.report(file, notes);
    return new ProcessedReadings(readings, NodeNaming.of(raw.named()));
  }

  /** The readings of some of the features. */
  public Readings only(List<String> features) {
    if (features.equals(readings.features())) {
      return readings;
    }
    FloatBuffer[][] series = new FloatBuffer[features.size()][readings.nodes().size()];
    for (int i = 0; i < series.length; i++) {
      int feature = readings.features().indexOf(features.get(i));
      Arrays.setAll(series[i], node -> FloatBuffer.wrap(readings.series(feature, node)));
    }
    return Readings.wrap(readings.timeline(), readings.nodes(), features, series);
  }

  /** Whether the settings put regular readings on other steps, by resampling or by a zone. */
  public static boolean retimes(Timeline own, DataSettings settings) {
    TimeSpan interval = settings.interval();
    return (interval != null && !interval.duration().equals(own.interval()))
        || PlainTimes.of(settings).areConverted();
  }

  public static Readings inPeriod(
      Readings all, DataSettings settings, String file, ReadNotes notes) {
    KeptPeriod period = KeptPeriod.of(all.timeline(), all.steps(), settings, file, notes);
    return all.slice((int) period.from(), (int) period.to());
  }

  /** The settings, completed by what the file's times say. */
  private static DataSettings forTimes(RawReadings.RowTimes times, DataSettings settings) {
    if (times instanceof RawReadings.Regular regular) {
      return settings.with(
          draft -> {
            draft.start = null;
            draft.days = regular.timeline().days();
          });
    }
    return settings;
  }

  /** Numbers the rows' times, so that row i has stamp i. */
  private static void stamp(RawReadings.RowTimes times, int rows, Timestamps stamps, String file) {
    stamps.start(new Row(file, "row", 0, List.of()), -1, TimeConventions.NONE);
    for (int row = 0; row < rows; row++) {
      if (times instanceof RawReadings.Regular regular) {
        stamps.add(
            regular.timeline().time(row).toEpochSecond(ZoneOffset.UTC),
            Timestamps.NO_OFFSET,
            row + 1L);
      } else if (times instanceof RawReadings.Stamped stamped) {
        long seconds = stamped.seconds()[row];
        ZoneId zone = stamped.zone();
        int offset =
            zone == null
                ? 0
                : zone.getRules().getOffset(Instant.ofEpochSecond(seconds)).getTotalSeconds();
        stamps.add(seconds + offset, zone == null ? Timestamps.NO_OFFSET : offset, row + 1L);
      }
    }
  }
}
