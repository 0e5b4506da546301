package roadcast.datasets.internal.read.time;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A text that may spell a time of day or a period, such as 8 AM, 08h15, 11:00-12:00PM or
 * count_0700_to_0800, as its numbers and the words around them.
 *
 * @param words its letters in lower case, without those that belong to the times
 * @param halves the AM, PM, A or P after each number, or nothing
 * @param colon whether a colon stands between two numbers
 * @param dash whether a dash or "to" does
 */
public record ClockText(
    String words, List<String> numbers, List<String> halves, boolean colon, boolean dash) {
  private static final int HOUR = 3_600;
  private static final int HALF_DAY = 12 * HOUR;
  private static final int LONGEST = 80;

  private static final Pattern NUMBER =
      Pattern.compile("(\\d++)(?:[ ._]?([ap](?:\\.?m)?)(?![a-z]))?");
  private static final Pattern COLON = Pattern.compile("\\d[:h]\\d");
  private static final Pattern DASH =
      Pattern.compile("\\d.*(?:[-–—]|(?<![a-z])(to|bis)[ _\\d]).*\\d");
  private static final Pattern WITHIN =
      Pattern.compile("(?<=\\d)(h|(st|nd|rd|th)(?![a-z]))|(?<![a-z])(to|bis|uhr)(?![a-z])");
  private static final Pattern NOON = Pattern.compile("(12(:00)? ?)?noon");
  private static final Pattern MIDNIGHT =
      Pattern.compile("(12(:00)? ?)?(?<![a-z])mid(night)?(?![a-z])");
  private static final Pattern NO_LETTER = Pattern.compile("\\P{L}");

  /** Empty if it has no number, or one that is too long for a time. */
  public static Optional<ClockText> of(String written) {
    if (written.length() > LONGEST) {
      return Optional.empty();
    }
    String text = written.toLowerCase(Locale.ROOT);
    String twelve = COLON.matcher(text).find() ? "12:00" : "12";
    text = NOON.matcher(text).replaceAll(twelve + "pm");
    text = MIDNIGHT.matcher(text).replaceAll(twelve + "am");
    List<MatchResult> found = NUMBER.matcher(text).results().toList();
    if (found.isEmpty() || found.stream().anyMatch(each -> each.group(1).length() > 5)) {
      return Optional.empty();
    }
    String rest = WITHIN.matcher(NUMBER.matcher(text).replaceAll("$1")).replaceAll("");
    return Optional.of(
        new ClockText(
            NO_LETTER.matcher(rest).replaceAll(""),
            found.stream().map(each -> each.group(1)).toList(),
            found.stream().map(each -> Objects.toString(each.group(2), "")).toList(),
            COLON.matcher(text).find(),
            DASH.matcher(text).find()));
  }

  public int number(int position) {
    return Integer.parseInt(numbers.get(position));
  }

  /** Whether it has AM or PM. */
  public boolean hasHalf() {
    return halves.stream().anyMatch(half -> !half.isEmpty());
  }

  /** Whether it has them in full, as a sensor named 1A has not. */
  public boolean spellsHalf() {
    return halves.stream().anyMatch(half -> half.endsWith("m"));
  }

  /** The second of the day at which it starts, taken as a period or as one time. */
  public OptionalInt start(boolean period) {
    int size = period ? numbers.size() / 2 : numbers.size();
    if (size > 3 || (period && numbers.size() % 2 == 1)) {
      return OptionalInt.empty();
    }
    int start = time(0, size);
    int end = period ? time(size, size) : 0;
    if (start < 0 || end < 0) {
      return OptionalInt.empty();
    }
    // In 11:00-12:00PM, only the end is after noon.
    boolean byEnd = hasHalf() && halves.get(size - 1).isEmpty();
    return OptionalInt.of(
        byEnd ? Math.floorMod(end - Math.floorMod(end - start, HALF_DAY), ClockUnit.DAY) : start);
  }

  /** The seconds that a period lasts, on either clock. */
  public int length() {
    int size = numbers.size() / 2;
    return Math.floorMod(time(size, size) - time(0, size), HALF_DAY);
  }

  /** Negative if it is no time. */
  private int time(int from, int size) {
    int digits = 0;
    for (int i = 0; i < 3; i++) {
      int part = i < size ? number(from + i) : 0;
      if (part > (size == 1 ? 2_400 : 59)) {
        return -1;
      }
      digits = 100 * digits + part;
    }
    boolean packed = size == 1 && numbers.get(from).length() > 2;
    int seconds = ClockUnit.HHMMSS.seconds(packed ? digits / 100 : digits);
    String half = halves.get(from + size - 1);
    return seconds < 0 || half.isEmpty()
        ? seconds
        : seconds % HALF_DAY + (half.startsWith("p") ? HALF_DAY : 0);
  }

  /** As in 08:15, or 24:00. */
  public static String spell(int second) {
    String minutes = String.format(Locale.ROOT, "%02d:%02d", second / HOUR, second / 60 % 60);
    return second % 60 == 0 ? minutes : String.format(Locale.ROOT, "%s:%02d", minutes, second % 60);
  }
}
