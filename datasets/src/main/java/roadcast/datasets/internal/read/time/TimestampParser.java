package roadcast.datasets.internal.read.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.read.rows.Cells;

/**
 * Parses the text of one timestamp: a date in any usual order with an optional time and zone, an
 * epoch time, or a spreadsheet's number of days. Start at {@link #parse}. Whether 01/02/2024 has
 * the day or the month first is left to {@link Timestamps}, which sees all the rows.
 */
public final class TimestampParser {
  /**
   * A parsed timestamp. Its two dates differ only where the year comes last; one that is null does
   * not exist.
   *
   * @param second of the day, rounded; 86,400 is the next midnight
   * @param offset from UTC, in seconds
   */
  public record Parsed(
      @Nullable LocalDate dayFirst,
      @Nullable LocalDate monthFirst,
      Form form,
      int second,
      OptionalInt offset) {}

  /** How the date is written. */
  enum Form {
    /** With the year first, or a month's name. */
    PLAIN,
    /** With the year last, after slashes or dashes. */
    YEAR_LAST,
    /** With the year last, after points, where custom puts the day first. */
    DOTTED,
    EPOCH,
    /** A spreadsheet's number of days. */
    SERIAL
  }

  private static final int DAY = 86_400;
  private static final int SHORTEST_PERIOD = "2024-01-31T08:00/PT5M".length();
  private static final List<String> MONTHS =
      List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
  private static final String MONTH = "(" + String.join("|", MONTHS) + ")[a-z]{0,6}\\.?";

  private static final Pattern WEEKDAY =
      pattern("(mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\\.?,? ++");
  private static final Pattern YEAR_FIRST = pattern("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)(?!\\d)");
  private static final Pattern COMPACT = pattern("(199\\d|20\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern YEAR_LAST =
      pattern("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d)(?!\\d)");
  private static final Pattern DAY_MONTH =
      pattern("(\\d\\d?)(?:st|nd|rd|th|\\.)?[-/ ]?" + MONTH + "[-/, ]{0,2}(\\d{4}|\\d\\d)(?!\\d)");
  private static final Pattern MONTH_DAY =
      pattern(MONTH + "[-/ ](\\d\\d?)(?:st|nd|rd|th)?[-/, ]{1,2}(\\d{4})");

  /** A time of day, the end of its period if that is given too, and a zone. */
  private static final Pattern CLOCK =
      pattern(
          "(?:(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d))?|(?<digits>(?:\\d\\d){1,3}))"
              + "(?:[.,](?<fraction>\\d{1,9}))? *+(?:(?<half>[ap])\\.?m\\.?)?(?: ?- \\d\\d?:\\d\\d)?"
              + " *+(?<zone>[a-z]{1,4})? ?(?<offset>[-+]\\d\\d?(?::?\\d\\d)?)?(?:\\[[\\w/+-]++])?");

  /** A period in brackets, as pandas and databases write one, of which the start counts. */
  private static final Pattern BRACKETED =
      pattern("[\\[(] ?\"?(\\d[^,;\"]{5,40}?)\"? ?[,;] ?\"?\\d[^,;]{5,40}[])]");

  /** A period between two whole timestamps, or as ISO writes a start and a length. */
  private static final Pattern FROM_TO =
      pattern(
          "(.{6,30}?:\\d\\d.{0,16}?)(?: ?(?:--?|[/–~]|to|bis) ?\\d{1,4}([-/.])\\d\\d?\\2\\d{1,4}[ t]\\d.*|/p[\\dt]\\w++)");

  private static final Pattern BETWEEN = pattern("(?:[t_:]|,? ++|(?=\\d))");
  private static final Pattern DATE_LIKE =
      pattern("\\d{1,4}([-/.])\\d\\d?\\1\\d{1,4}(?![.\\d])|\\d{8}[t _]\\d");
  private static final Pattern CLOCK_LIKE = pattern("\\d\\d?:\\d\\d");

  private static final Pattern DUMMY_DATE =
      pattern("^(?:1899-12-3[01]|12/30/1899|30[./]12[./]1899|1900-01-01|0 days)[t ](?=\\d\\d?:)");

  /** Each zone's offset in hours. CST and IST each stand for several zones. */
  private static final Map<String, Integer> ZONES =
      Map.ofEntries(
          Map.entry("z", 0),
          Map.entry("utc", 0),
          Map.entry("gmt", 0),
          Map.entry("wet", 0),
          Map.entry("west", 1),
          Map.entry("bst", 1),
          Map.entry("cet", 1),
          Map.entry("cest", 2),
          Map.entry("eet", 2),
          Map.entry("eest", 3),
          Map.entry("mez", 1),
          Map.entry("mesz", 2),
          Map.entry("jst", 9),
          Map.entry("kst", 9),
          Map.entry("aest", 10),
          Map.entry("aedt", 11),
          Map.entry("nzst", 12),
          Map.entry("nzdt", 13),
          Map.entry("edt", -4),
          Map.entry("est", -5),
          Map.entry("cdt", -5),
          Map.entry("mdt", -6),
          Map.entry("mst", -7),
          Map.entry("pdt", -7),
          Map.entry("pst", -8));

  /** Seconds from 1970 to 1989 and to 2103. No reading is as large. */
  private static final double FIRST_EPOCH = 6e8;

  private static final double LAST_EPOCH = 4.2e9;

  /** A spreadsheet's numbers for 1970, 1990 and 2100. */
  private static final int SERIAL_OF_1970 = 25_569;

  private static final int FIRST_SERIAL = 32_874;
  private static final int LAST_SERIAL = 73_051;

  private TimestampParser() {}

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }

  /** Whether it starts like a date in any convention, be the date possible or not. */
  public static boolean isDateLike(String cell) {
    if (!Cells.isText(cell) || DUMMY_DATE.matcher(cell).lookingAt()) {
      return false;
    }
    String text = bare(cell);
    return startsWithDate(text) || startsWithDate(TimestampSpellings.usual(text));
  }

  private static boolean startsWithDate(String text) {
    return DATE_LIKE.matcher(text).lookingAt()
        || DAY_MONTH.matcher(text).lookingAt()
        || MONTH_DAY.matcher(text).lookingAt();
  }

  public static boolean isClockLike(String cell) {
    return CLOCK_LIKE.matcher(withoutDummyDate(cell)).lookingAt() && !isDateLike(cell);
  }

  /** A time of day without the date that Access, Excel or pandas put before it. */
  public static String withoutDummyDate(String cell) {
    return DUMMY_DATE.matcher(cell).replaceFirst("");
  }

  /** Whether it is a number that only a time can be: an epoch time, or 202401310805. */
  public static boolean isLargeNumber(String cell) {
    return Cells.value(cell) >= FIRST_EPOCH && isNumeric(cell);
  }

  /** Whether it is a number that is a time in a column of times. */
  public static boolean isNumeric(String cell) {
    return Cells.isNumber(cell.replace(',', '.')) && parse(cell).isPresent();
  }

  /** Empty for what is no timestamp, and for dates and times that do not exist. */
  public static Optional<Parsed> parse(String cell) {
    String text = bare(cell);
    return spelt(text).or(() -> fromNumber(cell)).or(() -> spelt(TimestampSpellings.usual(text)));
  }

  private static Optional<Parsed> spelt(String text) {
    try {
      return Optional.ofNullable(fromText(text));
    } catch (DateTimeException impossible) {
      return Optional.empty();
    }
  }

  /** Without a weekday before it, and without the end of a period. */
  private static String bare(String cell) {
    Matcher part = BRACKETED.matcher(cell);
    if (cell.length() >= SHORTEST_PERIOD
        && (part.matches() || part.usePattern(FROM_TO).matches())) {
      return part.group(1);
    }
    return part.usePattern(WEEKDAY).lookingAt() ? cell.substring(part.end()) : cell;
  }

  private static @Nullable Parsed fromText(String text) {
    Matcher date = YEAR_FIRST.matcher(text);
    if (date.lookingAt() || date.usePattern(COMPACT).lookingAt()) {
      return plain(number(date.group(1)), number(date.group(2)), date.group(3), text, date);
    }
    if (date.usePattern(DAY_MONTH).lookingAt()) {
      return plain(year(date.group(3)), month(date.group(2)), date.group(1), text, date);
    }
    if (date.usePattern(MONTH_DAY).lookingAt()) {
      return plain(year(date.group(3)), month(date.group(1)), date.group(2), text, date);
    }
    // In 24-01-31, the year could as well come first.
    if (!date.usePattern(YEAR_LAST).lookingAt()
        || (date.group(2).equals("-") && date.group(4).length() == 2)) {
      return null;
    }
    int year = year(date.group(4));
    LocalDate dayFirst = existing(year, number(date.group(3)), number(date.group(1)));
    LocalDate monthFirst = existing(year, number(date.group(1)), number(date.group(3)));
    Form form = date.group(2).equals(".") ? Form.DOTTED : Form.YEAR_LAST;
    return dayFirst == null && monthFirst == null
        ? null
        : withClock(dayFirst, monthFirst, form, text.substring(date.end()));
  }

  private static @Nullable Parsed plain(int year, int month, String day, String text, Matcher at) {
    LocalDate date = LocalDate.of(year, month, number(day));
    return withClock(date, date, Form.PLAIN, text.substring(at.end()));
  }

  private static @Nullable Parsed withClock(
      @Nullable LocalDate dayFirst, @Nullable LocalDate monthFirst, Form form, String rest) {
    if (rest.isEmpty()) {
      return new Parsed(dayFirst, monthFirst, form, 0, OptionalInt.empty());
    }
    Matcher between = BETWEEN.matcher(rest);
    if (!between.lookingAt()) {
      return null;
    }
    Matcher clock = CLOCK.matcher(rest.substring(between.end()));
    return clock.matches()
        ? new Parsed(dayFirst, monthFirst, form, second(clock), offset(clock))
        : null;
  }

  private static int second(Matcher clock) {
    String digits = clock.group("digits");
    int packed =
        digits != null
            ? number((digits + "0000").substring(0, 6))
            : 10_000 * number(clock.group("hour"))
                + 100 * number(clock.group("minute"))
                + number(clock.group("second"));
    int hour = packed / 10_000;
    int minute = packed / 100 % 100;
    String half = clock.group("half");
    String fraction = clock.group("fraction");
    boolean hasSeconds = digits != null ? digits.length() == 6 : clock.group("second") != null;
    if (minute > 59
        || packed % 100 > 60
        || packed > 240_000
        || (half != null && hour > 12)
        || (fraction != null && !hasSeconds)) {
      throw new DateTimeException("no time of day");
    }
    if (half != null) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    return 3_600 * hour
        + 60 * minute
        + packed % 100
        + (fraction != null && fraction.charAt(0) >= '5' ? 1 : 0);
  }

  private static OptionalInt offset(Matcher clock) {
    String zone = clock.group("zone");
    String offset = clock.group("offset");
    Integer hours = zone == null ? Integer.valueOf(0) : ZONES.get(zone.toLowerCase(Locale.ROOT));
    if (hours == null || (hours != 0 && offset != null)) {
      throw new DateTimeException("no known zone");
    }
    if (offset == null) {
      return zone == null ? OptionalInt.empty() : OptionalInt.of(3_600 * hours);
    }
    // No zone is a quarter of an hour behind UTC: 00:00-00:15 is a period.
    int seconds = ZoneOffset.of(offset.replaceFirst("^(.)(\\d:)", "$10$2")).getTotalSeconds();
    if (seconds < 0 && seconds % 3_600 != 0 && seconds != -9_000 && seconds != -12_600) {
      throw new DateTimeException("a period, not an offset");
    }
    return OptionalInt.of(seconds);
  }

  /** Epoch seconds, or thousandths, millionths or billionths of them; or a sheet's days. */
  private static Optional<Parsed> fromNumber(String cell) {
    double value = Cells.value(cell.replace(',', '.'));
    if (value >= FIRST_SERIAL && value < LAST_SERIAL) {
      return Optional.of(
          since1970((value - SERIAL_OF_1970) * DAY, Form.SERIAL, OptionalInt.empty()));
    }
    for (double perSecond : new double[] {1, 1e3, 1e6, 1e9}) {
      if (value >= FIRST_EPOCH * perSecond && value < LAST_EPOCH * perSecond) {
        return Optional.of(since1970(value / perSecond, Form.EPOCH, OptionalInt.of(0)));
      }
    }
    return Optional.empty();
  }

  private static Parsed since1970(double seconds, Form form, OptionalInt offset) {
    long whole = Math.round(seconds);
    LocalDate date = LocalDate.ofEpochDay(whole / DAY);
    return new Parsed(date, date, form, (int) (whole % DAY), offset);
  }

  private static @Nullable LocalDate existing(int year, int month, int day) {
    boolean exists =
        month >= 1
            && month <= 12
            && day >= 1
            && day <= LocalDate.of(year, month, 1).lengthOfMonth();
    return exists ? LocalDate.of(year, month, day) : null;
  }

  /** Two digits stand for 1970 to 2069. */
  private static int year(String digits) {
    int year = number(digits);
    return digits.length() > 2 ? year : year + (year < 70 ? 2_000 : 1_900);
  }

  private static int month(String name) {
    return MONTHS.indexOf(name.toLowerCase(Locale.ROOT)) + 1;
  }

  private static int number(@Nullable String digits) {
    return Integer.parseInt(Objects.toString(digits, "0"));
  }
}
