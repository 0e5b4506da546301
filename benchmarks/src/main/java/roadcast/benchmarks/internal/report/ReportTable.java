package roadcast.benchmarks.internal.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Plain text in rows, whose first cell is a label. Each format escapes it in its own way.
 *
 * @param best the places of the cells that are the best of their column
 */
public record ReportTable(
    String title, String caption, List<String> header, List<List<String>> rows, Set<Place> best) {

  /** A row and a column, from 0. */
  public record Place(int row, int column) {}

  /** A cell as a format shows it. */
  public record Entry(String text, boolean best) {}

  public ReportTable(String title, String caption, List<String> header, List<List<String>> rows) {
    this(title, caption, header, rows, Set.of());
  }

  public List<List<Entry>> entries() {
    return IntStream.range(0, rows.size())
        .mapToObj(
            row ->
                IntStream.range(0, rows.get(row).size())
                    .mapToObj(
                        column ->
                            new Entry(
                                rows.get(row).get(column), best.contains(new Place(row, column))))
                    .toList())
        .toList();
  }

  /**
   * A column of a table about things of one type.
   *
   * @param badness the lowest is marked as the best; NaN never is
   */
  record Column<T>(String title, Function<T, String> cell, ToDoubleFunction<T> badness) {
    /** One in which nothing is marked. */
    Column(String title, Function<T, String> cell) {
      this(title, cell, any -> Double.NaN);
    }
  }

  /** A row for each thing. Nothing is marked in a column that has only one figure. */
  static <T> ReportTable of(String title, String caption, List<T> things, List<Column<T>> columns) {
    Set<Place> best = new HashSet<>();
    for (int column = 0; column < columns.size(); column++) {
      double[] figures = things.stream().mapToDouble(columns.get(column).badness()).toArray();
      DoubleSummaryStatistics known =
          Arrays.stream(figures).filter(Double::isFinite).summaryStatistics();
      for (int row = 0; row < figures.length && known.getCount() > 1; row++) {
        if (figures[row] == known.getMin()) {
          best.add(new Place(row, column));
        }
      }
    }
    return new ReportTable(
        title,
        caption,
        columns.stream().map(Column::title).toList(),
        things.stream()
            .map(thing -> columns.stream().map(column -> column.cell().apply(thing)).toList())
            .toList(),
        best);
  }
}
