package roadcast.datasets.internal.read.time;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Words;

/**
 * The distinct times of all timestamps, on the roads' own clock. A time's <em>rank</em> is its
 * position from the earliest; a <em>stamp</em> is the number that {@link Timestamps} gave a
 * timestamp.
 */
public final class LocalTimes {
  private static final int HOUR = 3_600;
  private static final long YEAR = 365L * 24 * HOUR;
  static final String SET_ZONE = "Set data.timezone to the roads' zone, such as Europe/London";

  private final Timestamps stamps;
  private final String name;
  private final ReadNotes notes;

  /** Each rank's time, in seconds since 1970 on the local clock. */
  private final long[] seconds;

  /** Each stamp's rank. */
  private final int[] ranks;

  /** Each rank's first stamp. */
  private final int[] firstStamps;

  /** The ranks within an hour that the clocks repeat. */
  private final BitSet repeated = new BitSet();

  public LocalTimes(Timestamps stamps, DataSettings settings, String name, ReadNotes notes) {
    this.stamps = stamps;
    this.name = name;
    this.notes = notes;
    long[] local = stamps.asWritten(name, notes);
    ZoneId zone = settings.timezone();
    PlainTimes plain = PlainTimes.of(settings);
    boolean converting = plain.areConverted();
    BitSet twice = new BitSet();
    for (int stamp = 0; zone != null && stamp < local.length; stamp++) {
      int offset = stamps.offset(stamp);
      if (converting && offset == Timestamps.NO_OFFSET) {
        twice.set(stamp, plain.isRepeated(local[stamp]));
        offset = plain.offset(local[stamp]);
      }
      local[stamp] = converted(local[stamp], offset, zone);
    }
    seconds = distinct(local);
    ranks = new int[local.length];
    firstStamps = new int[seconds.length];
    for (int stamp = local.length - 1; stamp >= 0; stamp--) {
      ranks[stamp] = Arrays.binarySearch(seconds, local[stamp]);
      firstStamps[ranks[stamp]] = stamp;
    }
    IntSummaryStatistics offsets =
        IntStream.range(0, local.length)
            .map(stamps::offset)
            .filter(offset -> offset != Timestamps.NO_OFFSET)
            .summaryStatistics();
    if (offsets.getCount() < local.length) {
      plain.report(name, notes);
    } else {
      plain.reportNone(name, notes);
    }
    if (zone != null) {
      followZone(zone, offsets);
      twice.stream().forEach(stamp -> repeated.set(ranks[stamp]));
    } else if (offsets.getCount() > 0) {
      followOffsets(offsets);
    }
  }

  int size() {
    return seconds.length;
  }

  public long seconds(int rank) {
    return seconds[rank];
  }

  public LocalDateTime time(int rank) {
    return at(seconds[rank]);
  }

  public static LocalDateTime at(long seconds) {
    return LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
  }

  public int rank(int stamp) {
    return ranks[stamp];
  }

  public boolean isInRepeatedHour(int rank) {
    return repeated.get(rank);
  }

  /** Where a time first stands. */
  public String place(int rank) {
    return stamps.place(firstStamps[rank]);
  }

  private static long converted(long written, int offset, ZoneId zone) {
    if (offset == Timestamps.NO_OFFSET) {
      return written;
    }
    long instant = written - offset;
    return instant + zone.getRules().getOffset(Instant.ofEpochSecond(instant)).getTotalSeconds();
  }

  private static long[] distinct(long[] values) {
    long[] sorted = values.clone();
    Arrays.sort(sorted);
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .mapToLong(i -> sorted[i])
        .toArray();
  }

  private void followZone(ZoneId zone, IntSummaryStatistics offsets) {
    if (offsets.getCount() > 0) {
      notes.tell(name, "its times are converted to " + zone);
      if (stamps.writesLocalAsUtc() && isUtc(offsets)) {
        notes.warn(
            name,
            "its times are taken for UTC, but this layout often puts Z after local times",
            "Leave data.timezone out if they are local already");
      }
    }
    int impossible = -1;
    for (int rank = size() - 1; rank >= 0; rank--) {
      ZoneOffsetTransition change = zone.getRules().getTransition(time(rank));
      repeated.set(rank, change != null && change.isOverlap());
      impossible = change != null && change.isGap() ? rank : impossible;
    }
    if (impossible >= 0) {
      notes.warn(
          place(impossible),
          time(impossible) + " is kept, though the clocks of " + zone + " skip it",
          "If the file's times are UTC or standard time all year, set data.source_timezone to UTC or to their offset, such as +01:00");
    }
    long skips =
        IntStream.range(1, size())
            .filter(rank -> offset(zone, rank) > offset(zone, rank - 1))
            .count();
    if (skips > 0 && impossible < 0) {
      notes.tell(
          name, "steps stay empty in " + Words.count(skips, "hour") + " that the clocks skip");
    }
  }

  private int offset(ZoneId zone, int rank) {
    return zone.getRules().getOffset(time(rank)).getTotalSeconds();
  }

  /** Times can stay as written only if their offsets are those of one place's clocks. */
  private void followOffsets(IntSummaryStatistics offsets) {
    // By rank; a file without offsets may lie beside one with them.
    int[] shown = new int[size()];
    Arrays.fill(shown, Timestamps.NO_OFFSET);
    for (int stamp = 0; stamp < ranks.length; stamp++) {
      int offset = stamps.offset(stamp);
      if (shown[ranks[stamp]] == Timestamps.NO_OFFSET) {
        shown[ranks[stamp]] = offset;
      } else if (offset != Timestamps.NO_OFFSET && offset != shown[ranks[stamp]]) {
        repeated.set(ranks[stamp]);
      }
    }
    int[] once =
        IntStream.range(0, size())
            .filter(rank -> shown[rank] != Timestamps.NO_OFFSET && !repeated.get(rank))
            .map(rank -> shown[rank])
            .toArray();
    long changes = IntStream.range(1, once.length).filter(i -> once[i] != once[i - 1]).count();
    boolean twiceForLong =
        repeated.stream()
            .anyMatch(rank -> seconds[rank] - seconds[repeated.previousClearBit(rank) + 1] > HOUR);
    long years = (seconds[size() - 1] - seconds[0]) / YEAR + 1;
    if (offsets.getMax() - offsets.getMin() > HOUR || changes > 2 * years + 1 || twiceForLong) {
      throw new BadInputException(name, "its times are on the clocks of several zones", SET_ZONE);
    }
    if (!isUtc(offsets)) {
      notes.tell(name, "its times stay as written, without their offsets from UTC");
    } else if (stamps.writesLocalAsUtc()) {
      notes.tell(name, "its times stay as written, since this layout puts Z after local times");
    } else if (stamps.areBesideReadings()) {
      notes.warn(
          name, "its times are in UTC, and fit the readings only if theirs are too", SET_ZONE);
    } else {
      notes.warn(
          name, "its times are in UTC, so the peak hours and daily profiles are too", SET_ZONE);
    }
  }

  private static boolean isUtc(IntSummaryStatistics offsets) {
    return offsets.getMin() == 0 && offsets.getMax() == 0;
  }
}
