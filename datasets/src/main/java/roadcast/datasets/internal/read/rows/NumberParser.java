package roadcast.datasets.internal.read.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.format.Records;
import roadcast.datasets.internal.settings.DataSettings.DecimalMark;
import roadcast.datasets.internal.support.Words;

/** Reads one file's numbers. The first that only one decimal mark explains settles the mark. */
public final class NumberParser {
  private static final int LONGEST = 40;
  private static final Pattern WITH_POINT = form(",", "\\.");
  private static final Pattern WITH_COMMA = form("\\.", ",");
  private static final Pattern GROUPING = Pattern.compile("[ ']");
  private static final Pattern UNUSUAL_SIGN = Pattern.compile("[, '−]");

  private final boolean continental;
  private final boolean fromText;
  private @Nullable DecimalMark mark;

  /** The words of {@code data.missing}. */
  private final Predicate<String> isMissing;

  /** Whether a number that only a decimal point explains stands among decimal commas. */
  private boolean mixed;

  /** The first cell that {@link #plain} left as a fraction, though it may be in the thousands. */
  private @Nullable String doubt;

  public NumberParser(Records records, @Nullable DecimalMark stated) {
    this(records, stated, cell -> false);
  }

  public NumberParser(Records records, @Nullable DecimalMark stated, Predicate<String> isMissing) {
    this.isMissing = isMissing;
    continental = records.isContinental();
    fromText = records.kind() == Records.Kind.TEXT;
    mark = stated;
  }

  private static Pattern form(String thousands, String decimal) {
    return Pattern.compile(
        "[-+−]?(\\d*+|[1-9]\\d{0,2}([ '"
            + thousands
            + "]\\d{3})++)("
            + decimal
            + "\\d++)?([eE][-+]?\\d++)?");
  }

  /** Whether a cell is a number under either mark. */
  public static boolean isNumber(String cell) {
    return Double.isFinite(as(DecimalMark.POINT, cell))
        || Double.isFinite(as(DecimalMark.COMMA, cell));
  }

  /** Whether a cell is neither a number nor missing. */
  public static boolean isText(String cell) {
    return Cells.isText(cell) && !isNumber(cell);
  }

  public boolean hasCommas() {
    return mark == DecimalMark.COMMA;
  }

  /** Takes the mark from a cell that shows it, if it is still open. */
  public void learn(String cell) {
    if (mark == null && (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0)) {
      boolean point = Double.isFinite(as(DecimalMark.POINT, cell));
      if (point != Double.isFinite(as(DecimalMark.COMMA, cell))) {
        mark = point ? DecimalMark.POINT : DecimalMark.COMMA;
      }
    } else if (hasCommas() && cell.indexOf('.') >= 0) {
      mixed |= Cells.isNumber(cell) && as(DecimalMark.COMMA, cell) == Cells.TEXT;
    }
  }

  /** A cell's number, or NaN if it is marked as missing. */
  public double number(Row row, int column) {
    String cell = row.cell(column);
    learn(cell);
    double value = as(mark == null ? DecimalMark.POINT : mark, cell);
    if (value == Cells.TEXT) {
      if (isMissing.test(cell)) {
        return Double.NaN;
      }
      throw isNumber(cell)
          ? row.error(
              column,
              Words.quote(cell)
                  + " does not fit the decimal "
                  + (hasCommas() ? "comma" : "point")
                  + " of the other numbers, or of data.decimal",
              "Write all numbers alike")
          : row.error(
              column,
              Words.quote(cell) + " is not a number",
              "Write a plain number, list it in data.missing if it stands for no reading, or remove a column of remarks");
    }
    if (mark == null && Double.isFinite(value)) {
      boolean point = cell.indexOf('.') >= 0;
      if (cell.indexOf(',') >= 0 || (point && continental)) {
        throw row.error(
            column,
            Words.quote(cell) + " could have a fraction or be in the thousands",
            "Set data.decimal to point or comma");
      }
      mark = point ? DecimalMark.POINT : null;
    }
    return value;
  }

  /** The row with its numbers as a clean file writes them. Names stay, whatever they look like. */
  public Row plain(Row row, Predicate<String> isName) {
    row.cells().forEach(this::learn);
    List<String> cells = new ArrayList<>(row.cells());
    for (int column = 0; column < cells.size(); column++) {
      String cell = cells.get(column);
      if (mark == null
          && continental
          && doubt == null
          && mayBeGrouped(cell)
          && !isName.test(cell)) {
        doubt = Words.quote(cell) + " in " + row.position();
      }
      if (needsRewriting(cell) && !isName.test(cell)) {
        cells.set(column, bare(hasCommas() ? DecimalMark.COMMA : DecimalMark.POINT, cell));
      }
    }
    return row.with(cells);
  }

  /** A number such as 1.234 that was taken for a fraction, unless the file has shown it to be. */
  public Optional<String> doubt() {
    return mark == DecimalMark.POINT ? Optional.empty() : Optional.ofNullable(doubt);
  }

  private boolean needsRewriting(String cell) {
    if (!hasCommas() && !UNUSUAL_SIGN.matcher(cell).find()) {
      return false;
    }
    if (!Cells.isText(cell)) {
      return hasCommas() && fromText && !mixed && mayBeGrouped(cell);
    }
    return mark == null
        ? cell.indexOf(',') < 0 && Double.isFinite(as(DecimalMark.POINT, cell))
        : Double.isFinite(as(mark, cell));
  }

  private static boolean mayBeGrouped(String cell) {
    return cell.indexOf('.') >= 0 && Double.isFinite(as(DecimalMark.COMMA, cell));
  }

  private static double as(DecimalMark mark, String cell) {
    boolean point = mark == DecimalMark.POINT;
    if (point || cell.indexOf('.') < 0) {
      double value = Cells.value(point ? cell : cell.replace(',', '.'));
      if (value != Cells.TEXT) {
        return value;
      }
    }
    if (cell.length() <= LONGEST && (point ? WITH_POINT : WITH_COMMA).matcher(cell).matches()) {
      return Cells.value(bare(mark, cell));
    }
    return Double.isNaN(Cells.value(cell)) ? Double.NaN : Cells.TEXT;
  }

  private static String bare(DecimalMark mark, String cell) {
    String digits = GROUPING.matcher(cell).replaceAll("").replace('−', '-');
    return mark == DecimalMark.POINT
        ? digits.replace(",", "")
        : digits.replace(".", "").replace(',', '.');
  }
}
