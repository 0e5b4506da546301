package roadcast.cli.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import roadcast.datasets.internal.support.Words;

/** Text in columns. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable add(String... cells) {
    return add(List.of(cells));
  }

  public TextTable add(List<String> cells) {
    rows.add(cells);
    return this;
  }

  public String leftAligned() {
    return render(Integer.MAX_VALUE);
  }

  /** With every column but the first aligned to the right. */
  public String ofNumbers() {
    return render(1);
  }

  private String render(int leftColumns) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("  ");
      for (int column = 0; column < row.size(); column++) {
        String padding = " ".repeat(widths[column] - row.get(column).length());
        line.add(column < leftColumns ? row.get(column) + padding : padding + row.get(column));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  /** A quantity in the data's units, which has more decimals if it is small. */
  public static String quantity(double value, int decimals) {
    return number(value, Words.decimals(value, decimals));
  }

  /** A number with {@code decimals} decimals, or a dash for one that does not exist. */
  public static String number(double value, int decimals) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%,." + decimals + "f", value) : "-";
  }
}
