package roadcast.datasets.internal.support;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roadcast.datasets.Timeline;

/** A length of time as settings write it: a whole number and a unit, as in 5m or 8w. */
public record TimeSpan(long amount, Unit unit) {
  /** Units, smallest first. */
  public enum Unit {
    SECONDS('s', 1),
    MINUTES('m', 60),
    HOURS('h', 3_600),
    DAYS('d', 86_400),
    WEEKS('w', 604_800);

    private final char symbol;
    private final long seconds;

    Unit(char symbol, long seconds) {
      this.symbol = symbol;
      this.seconds = seconds;
    }
  }

  private static final Pattern FORM = Pattern.compile("(\\d{1,9}) ?(s|m|min|h|d|w)");

  /** Reads a span; empty if the text is none. */
  public static Optional<TimeSpan> parse(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (!form.matches()) {
      return Optional.empty();
    }
    return Arrays.stream(Unit.values())
        .filter(unit -> unit.symbol == form.group(2).charAt(0))
        .findFirst()
        .map(unit -> new TimeSpan(Long.parseLong(form.group(1)), unit));
  }

  /** The span of exactly these steps, in days or the largest smaller unit that it fills. */
  public static TimeSpan of(int steps, Timeline timeline) {
    long seconds = steps * timeline.interval().toSeconds();
    Unit unit =
        Stream.of(Unit.DAYS, Unit.HOURS, Unit.MINUTES)
            .filter(each -> seconds % each.seconds == 0)
            .findFirst()
            .orElse(Unit.SECONDS);
    return new TimeSpan(seconds / unit.seconds, unit);
  }

  public Duration duration() {
    return Duration.ofSeconds(amount * unit.seconds);
  }

  /** The whole steps in this span. On a timeline of weekdays, a week has five days. */
  public int steps(Timeline timeline) {
    boolean shortWeeks = unit == Unit.WEEKS && timeline.days() == Timeline.Days.WEEKDAYS;
    long seconds = amount * (shortWeeks ? 5 * Unit.DAYS.seconds : unit.seconds);
    return (int) Math.min(Integer.MAX_VALUE, seconds / timeline.interval().toSeconds());
  }

  @Override
  public String toString() {
    return amount + String.valueOf(unit.symbol);
  }
}
