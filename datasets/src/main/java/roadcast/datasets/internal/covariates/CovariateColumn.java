package roadcast.datasets.internal.covariates;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.support.Words;

/**
 * One column of a table of covariates. Whether it holds numbers or labels is settled only once all
 * rows are there, so each distinct cell is kept as both.
 */
final class CovariateColumn {
  private static final Pattern NINES = Pattern.compile("-?9{2,}([.,]9+)?");
  private static final Set<String> YES = Set.of("true", "yes", "y", "ja", "wahr", "oui", "x");
  private static final Set<String> NO = Set.of("false", "no", "n", "nein", "falsch", "non");

  /**
   * A distinct cell.
   *
   * @param label in lower case; empty if the cell is missing
   * @param number NaN if it is missing, and {@link Cells#TEXT} if it is no number
   * @param place where it first stands, if it is no number
   */
  record Cell(String label, double number, @Nullable String place) {
    static final Cell MISSING = new Cell("", Double.NaN, null);

    static Cell of(String text, double number, @Nullable String place) {
      String label = Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
      if (YES.contains(label) || NO.contains(label)) {
        return new Cell(label, YES.contains(label) ? 1 : 0, null);
      }
      if (Double.isNaN(number)) {
        return MISSING;
      }
      // A column of codes with a gap is saved as floats: 3.0 is 3.
      return new Cell(
          number == Math.rint(number) && Math.abs(number) < 0x1p53
              ? String.valueOf((long) number)
              : label,
          number,
          place);
    }

    boolean isMissing() {
      return label.isEmpty();
    }

    boolean isText() {
      return number == Cells.TEXT;
    }

    /** Whether it is written as a number, which a yes or a no is not. */
    boolean isFigure() {
      return Double.isFinite(number) && !YES.contains(label) && !NO.contains(label);
    }

    /** Whether it says that nothing is the matter. */
    boolean isQuiet() {
      return isMissing() || number == 0;
    }
  }

  private final String name;
  private final Map<String, Cell> distinct = new HashMap<>();
  private final List<Cell> cells = new ArrayList<>();

  CovariateColumn(String name) {
    this.name = name;
  }

  String name() {
    return name;
  }

  /** Starts on another file, whose numbers may be written otherwise. */
  void forget() {
    distinct.clear();
  }

  /** Sets the cell of the newest row; {@code reading} is asked only for a text that is new. */
  void set(int row, String text, Supplier<Cell> reading) {
    while (cells.size() < row) {
      cells.add(Cell.MISSING);
    }
    cells.add(distinct.computeIfAbsent(text, unused -> reading.get()));
  }

  /** Adds a row with a cell of another table. */
  void append(Cell cell) {
    cells.add(cell);
  }

  Cell cell(int row) {
    return row < cells.size() ? cells.get(row) : Cell.MISSING;
  }

  /** Its nines that lie far from all its other numbers, as weather services write a gap. */
  List<Double> gapCodes() {
    List<Cell> figures = cells.stream().distinct().filter(Cell::isFigure).toList();
    Predicate<Cell> nines = cell -> NINES.matcher(cell.label()).matches();
    DoubleSummaryStatistics others =
        figures.stream().filter(nines.negate()).mapToDouble(Cell::number).summaryStatistics();
    double room = 2 * (others.getMax() - others.getMin());
    return figures.stream()
        .filter(nines)
        .map(Cell::number)
        .filter(
            code -> room > 0 && (code < others.getMin() - room || code > others.getMax() + room))
        .distinct()
        .toList();
  }

  /** Whether a setting or another file means this column by a name. */
  boolean isCalled(String other) {
    return name.equalsIgnoreCase(other)
        || (!Words.keyword(name).isEmpty() && Words.keyword(name).equals(Words.keyword(other)));
  }
}
