package roadcast.datasets.internal.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Values as messages and settings spell them. */
public final class Words {
  private static final int MOST_DECIMALS = 9;

  private static final int LONGEST_QUOTE = 40;
  private static final int LONGEST_ADDRESS = 1_000;
  private static final int MOST_LISTED = 5;
  private static final Pattern NOT_A_WORD = Pattern.compile("[^a-z0-9]");
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile(
          "[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})");

  private Words() {}

  /** A constant as a setting writes it: travel-time. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A name as it is compared, without case, spaces or punctuation: "Sensor ID" gives sensorid. */
  public static String keyword(String name) {
    return NOT_A_WORD.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /** The words of a name, in lower case and without accents: "Lane1AvgSpeed" has four. */
  public static List<String> in(String name) {
    return BETWEEN_WORDS
        .splitAsStream(StringUtils.stripAccents(name))
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  /** A number of things: "1 node", "1,664 edges". */
  public static String count(long count, String thing) {
    return String.format(Locale.ROOT, "%,d %s%s", count, thing, count == 1 ? "" : "s");
  }

  /** A number to six digits, without an exponent or trailing zeros. */
  public static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  /** The decimals for a quantity: the usual ones, and below 0.1 one more for each leading zero. */
  public static int decimals(double size, int usual) {
    return size > 0 && size < 1
        ? Math.min(MOST_DECIMALS, usual - (int) Math.floor(Math.log10(size)) - 1)
        : usual;
  }

  /** A quantity in the data's units, with those decimals. */
  public static String fixed(double value, int usual) {
    return String.format(Locale.ROOT, "%." + decimals(value, usual) + "f", value);
  }

  /** A heading with its unit, if there is one: "MAE (km/h)". */
  public static String heading(String title, @Nullable String unit) {
    return unit == null ? title : title + " (" + unit + ")";
  }

  /** A figure with its unit, if there is one: "2.5 km/h". */
  public static String amount(String figure, @Nullable String unit) {
    return unit == null ? figure : figure + " " + unit;
  }

  /** A duration in the largest unit, up to days, that divides it: 90m, 2d. */
  public static String duration(Duration duration) {
    long seconds = duration.toSeconds();
    if (seconds % 3_600 == 0) {
      return seconds % 86_400 == 0 ? duration.toDays() + "d" : duration.toHours() + "h";
    }
    return seconds % 60 == 0 ? duration.toMinutes() + "m" : seconds + "s";
  }

  /** Text from a file in quotes, cut short and without control characters. */
  public static String quote(String text) {
    String safe = Passwords.conceal(StringUtils.left(text, LONGEST_ADDRESS));
    String shown = safe.length() > LONGEST_QUOTE ? safe.substring(0, LONGEST_QUOTE) + "..." : safe;
    return "'" + shown.replaceAll("\\p{Cc}", "?") + "'";
  }

  /** A count of names, and the first few: "2 nodes ('a', 'b')". */
  public static String listed(Collection<String> names, String thing) {
    return count(names.size(), thing) + " (" + some(names) + ")";
  }

  /** The first few names, quoted, and how many more there are. */
  public static String some(Collection<String> names) {
    String first =
        names.stream().limit(MOST_LISTED).map(Words::quote).collect(Collectors.joining(", "));
    int more = names.size() - MOST_LISTED;
    return more > 0 ? first + " and " + more + " more" : first;
  }
}
