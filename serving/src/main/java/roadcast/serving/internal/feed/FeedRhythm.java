package roadcast.serving.internal.feed;

import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.read.time.IntervalEstimator;
import roadcast.datasets.internal.read.time.LocalTimes;
import roadcast.datasets.internal.read.time.SlotRule;
import roadcast.datasets.internal.read.time.TimeConventions;
import roadcast.datasets.internal.read.time.TimeGrid;
import roadcast.datasets.internal.read.time.Timestamps;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.TimeSpan;

/** Tells how a feed's times fall on steps, as a file's reader would from its latest readings. */
final class FeedRhythm {
  private static final int MOST_SERIES = 200;
  private static final int LATEST = 100;

  private FeedRhythm() {}

  /** That of a feed with one reading at the time of each step. */
  static SlotRule plain(HistoryLayout layout) {
    long interval = layout.intervalSeconds();
    return new SlotRule(interval, layout.grid().start().toEpochSecond(ZoneOffset.UTC), interval);
  }

  static SlotRule of(RawSeries[] all, HistoryLayout layout) {
    IntervalEstimator gaps = new IntervalEstimator();
    Set<Long> times = new HashSet<>();
    List<RawSeries> sample =
        Arrays.stream(all).filter(own -> own.size() > 0).limit(MOST_SERIES).toList();
    for (RawSeries own : sample) {
      for (int i = Math.max(0, own.size() - LATEST); i < own.size(); i++) {
        times.add(own.time(i));
        if (i > 0 && own.time(i) > own.time(i - 1)) {
          gaps.add(own.time(i) - own.time(i - 1), 1);
        }
      }
    }
    SlotRule plain = plain(layout);
    if (times.stream().allMatch(time -> plain.slot(time) == time)) {
      return plain;
    }
    DataSettings settings =
        DataSettings.DEFAULTS.with(draft -> draft.interval = TimeSpan.of(1, layout.grid()));
    Timestamps stamps = new Timestamps(settings);
    stamps.start(new Row("feed", "row", 0, List.of()), -1, TimeConventions.NONE);
    times.forEach(time -> stamps.add(time, Timestamps.NO_OFFSET, 0));
    try {
      LocalTimes local = new LocalTimes(stamps, settings, "feed", new ReadNotes());
      SlotRule found = new TimeGrid(local, gaps, settings, "feed").rule();
      // A feed with a reading for each step keeps to the run's steps, however its clock wanders.
      return found.resamples() ? found : plain;
    } catch (BadInputException sparse) {
      // Readings that come less often than steps are a feed with gaps.
      return plain;
    }
  }
}
