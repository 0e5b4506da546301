package roadcast.datasets.internal.read.time;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.datasets.internal.support.Words;

/** The calendar that the settings give, and whether it agrees with a file's own. */
public final class Calendars {
  private Calendars() {}

  public static Timeline.Days days(DataSettings settings) {
    return requireNonNullElse(settings.days(), Timeline.Days.ALL);
  }

  /** The timeline of a file without timestamps. */
  public static Timeline stated(DataSettings settings, String file) {
    LocalDateTime start = settings.start();
    TimeSpan interval = settings.interval();
    if (start == null || interval == null) {
      throw new BadInputException(
          file,
          "it has no timestamps",
          "Set data.start to the time of its first row and data.interval to the time between rows, as in data.start=2024-01-31T00:00 data.interval=5m");
    }
    return Timeline.of(start, interval.duration(), days(settings));
  }

  /** Refuses settings that contradict a file's own timeline. */
  public static void checkAgreement(Timeline own, DataSettings settings, String file) {
    TimeSpan interval = settings.interval();
    Timeline.Days days = settings.days();
    agree("data.start", settings.start(), own.start(), file);
    agree(
        "data.interval",
        interval == null ? null : Words.duration(interval.duration()),
        Words.duration(own.interval()),
        file);
    agree("data.days", days == null ? null : Words.of(days), Words.of(own.days()), file);
  }

  private static void agree(String key, @Nullable Object stated, Object own, String file) {
    Require.that(
        stated == null || stated.equals(own),
        key,
        "it is " + stated + ", but " + file + " has its own, " + own,
        "Leave " + key + " out; to use part of the file, set data.from, data.end or data.last");
  }
}
