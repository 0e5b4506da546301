package roadcast.datasets.internal.read.time;

import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;

/**
 * What the settings make of times that state no zone: plain timestamps, and the steps of an array
 * or a store. They are converted only if {@code data.source_timezone} says from where.
 */
public record PlainTimes(@Nullable ZoneId source, @Nullable ZoneId roads) {
  public static PlainTimes of(DataSettings settings) {
    return new PlainTimes(settings.sourceTimezone(), settings.timezone());
  }

  /** Whether they move to another clock. */
  public boolean areConverted() {
    return source != null && roads != null && !source.getRules().equals(roads.getRules());
  }

  /** The offset from UTC that such a time has, if they are converted. */
  int offset(long written) {
    return requireNonNull(source).getRules().getOffset(LocalTimes.at(written)).getTotalSeconds();
  }

  /** Whether the source's clocks show this time twice. */
  boolean isRepeated(long written) {
    return requireNonNull(source).getRules().getValidOffsets(LocalTimes.at(written)).size() > 1;
  }

  /** Says what becomes of a file's times of this kind, and warns of a key that does nothing. */
  public void report(String name, ReadNotes notes) {
    if (areConverted()) {
      notes.tell(name, "its times without a zone are converted from " + source + " to " + roads);
    } else if (source == null && roads != null) {
      notes.warn(
          name,
          "data.timezone does not convert times that state no zone, so they stay as written",
          "Set data.source_timezone to the zone that they are in, such as UTC, or to "
              + roads
              + " if they are local already");
    } else if (source != null && roads == null) {
      notes.warn(
          name,
          "data.source_timezone has no effect alone, so the times stay in " + source,
          LocalTimes.SET_ZONE);
    }
  }

  /** The same for a file that has no such times. */
  void reportNone(String name, ReadNotes notes) {
    if (source != null) {
      notes.warn(
          name,
          "data.source_timezone has no effect, since all its times state their zone",
          "Leave it out");
    }
  }
}
