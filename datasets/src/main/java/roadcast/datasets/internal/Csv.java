package roadcast.datasets.internal;

import java.util.regex.Pattern;

/** Writes fields of CSV. */
public final class Csv {
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\t\r\n]|^[\\s#]|\\s$|^$");

  private Csv() {}

  /** Text, in quotes if it needs them. */
  public static String text(String text) {
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  /** A number that reads back as the same float, or nothing for NaN. */
  public static String number(float value) {
    return Float.isNaN(value) ? "" : Float.toString(value);
  }
}
