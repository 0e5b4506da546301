package roadcast.datasets.internal.read.time;

import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.settings.DataSettings.DateOrder;

/**
 * What a table's layout settles about its timestamps, and their text does not.
 *
 * @param dates the order of day and month, or null if the dates themselves must show it
 * @param periodSeconds each time is rounded down to a multiple of this
 * @param localAsUtc whether the export writes Z after times that are in fact local
 * @param lead the seconds from a row's time to its first reading
 */
public record TimeConventions(
    @Nullable DateOrder dates, int periodSeconds, boolean localAsUtc, Clock clock, int lead) {
  public static final TimeConventions NONE = new TimeConventions(null, 1, false);

  /** How the time of day is written. */
  public enum Clock {
    /** As the time of its reading. */
    EXACT,
    /** As a time that may turn out to end its period, as 00:59 and 24:00 do. */
    MAY_END,
    /** As a number, which is an hour unless it is too large for one. */
    HOURS,
    /** As a number in a unit that only all of them together show. */
    NUMBERS;

    public boolean isNumeric() {
      return this == HOURS || this == NUMBERS;
    }
  }

  public TimeConventions(@Nullable DateOrder dates, int periodSeconds, boolean localAsUtc) {
    this(dates, periodSeconds, localAsUtc, Clock.EXACT, 0);
  }

  public TimeConventions with(int otherPeriod, Clock otherClock, int otherLead) {
    return new TimeConventions(dates, otherPeriod, localAsUtc, otherClock, otherLead);
  }
}
