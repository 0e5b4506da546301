package roadcast.datasets.internal.support;

import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes fields of CSV. */
public final class CsvFields {
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\t\r\n]|^[\\s#]|\\s$|^$");

  /**
   * What a spreadsheet would take for a formula, which a negative id is not. It matches behind
   * apostrophes too, so that no two names are written alike.
   */
  private static final Pattern FORMULA = Pattern.compile("(?!-\\d+\\z)'*\\s*[=+\\-@]");

  private CsvFields() {}

  /** Text, after an apostrophe if it looks like a formula, and in quotes if it needs them. */
  public static String text(String text) {
    String cell = asText(text);
    return NEEDS_QUOTES.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }

  /** The cell that a reader finds where {@link #text} wrote this text. */
  public static String asText(String text) {
    return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }

  /** The text for which {@link #asText} gives this cell. */
  public static String fromText(String cell) {
    return cell.startsWith("'") && asText(cell.substring(1)).equals(cell)
        ? cell.substring(1)
        : cell;
  }

  /**
   * A line of cells. Strings are written as {@link #text}, floats as {@link #number}, constants as
   * settings spell them, null as nothing, and anything else as it prints.
   */
  public static String row(@Nullable Object... cells) {
    return Arrays.stream(cells).map(CsvFields::cell).collect(Collectors.joining(",", "", "\n"));
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof String text) {
      return text(text);
    }
    if (value instanceof Float number) {
      return number(number);
    }
    return value instanceof Enum<?> constant ? Words.of(constant) : Objects.toString(value, "");
  }

  /** A number that reads back as the same float, or nothing for NaN. */
  public static String number(float value) {
    return Float.isNaN(value) ? "" : Float.toString(value);
  }
}
