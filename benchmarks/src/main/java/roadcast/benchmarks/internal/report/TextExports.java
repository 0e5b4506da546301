package roadcast.benchmarks.internal.report;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The answer, the tables and the notes, as text to paste into other documents. */
public final class TextExports {
  private static final Pattern BREAKS = Pattern.compile("[\\p{Cc}\\u2028\\u2029]+");

  /** What has a meaning within a line. No label starts one. */
  private static final Pattern MARKDOWN = Pattern.compile("[\\\\`*_\\[\\]<>|&~$#]");

  private TextExports() {}

  public static String markdown(ResultsDocument document) {
    StringBuilder text = new StringBuilder();
    text.append(markdown(document.answer())).append("\n\n");
    text.append(markdown(document.scope())).append("\n");
    for (ReportTable table : document.tables()) {
      text.append("\n## ").append(markdown(table.title())).append("\n\n");
      text.append(markdownRow(table.header().stream().map(TextExports::markdown)));
      text.append("|---|").append("---:|".repeat(table.header().size() - 1)).append("\n");
      for (List<ReportTable.Entry> row : table.entries()) {
        text.append(markdownRow(cells(row, TextExports::markdown, "**", "**")));
      }
      if (!table.caption().isEmpty()) {
        text.append("\n").append(markdown(table.caption())).append("\n");
      }
    }
    List<String> notes = document.notes();
    if (!notes.isEmpty()) {
      text.append("\n## Notes\n\n");
      notes.forEach(note -> text.append("- ").append(markdown(note)).append("\n"));
    }
    return text.toString();
  }

  private static String markdown(String text) {
    return MARKDOWN.matcher(oneLine(text)).replaceAll("\\\\$0");
  }

  private static String markdownRow(Stream<String> cells) {
    return cells.collect(Collectors.joining(" | ", "| ", " |\n"));
  }

  /** Floats that need no package. */
  public static String latex(ResultsDocument document) {
    StringBuilder text = new StringBuilder();
    text.append("% ").append(latex(document.answer())).append("\n");
    text.append("% ").append(latex(document.scope())).append("\n");
    document.notes().forEach(note -> text.append("% ").append(latex(note)).append("\n"));
    String synthetic = document.synthetic() ? ", on synthetic data. " : ". ";
    for (ReportTable table : document.tables()) {
      text.append("\n\\begin{table}\n\\centering\\footnotesize\n\\caption{")
          .append(latex(table.title() + synthetic + table.caption()).strip())
          .append("}\n\\begin{tabular}{l")
          .append("r".repeat(table.header().size() - 1))
          .append("}\n\\hline\n")
          .append(latexRow(table.header().stream().map(TextExports::latex)))
          .append("\\hline\n");
      for (List<ReportTable.Entry> row : table.entries()) {
        text.append(latexRow(cells(row, TextExports::latex, "\\textbf{", "}")));
      }
      text.append("\\hline\n\\end{tabular}\n\\end{table}\n");
    }
    return text.toString();
  }

  private static String latex(String text) {
    StringBuilder escaped = new StringBuilder();
    for (int character : oneLine(text).codePoints().toArray()) {
      String plain = Character.toString(character);
      escaped.append(
          switch (character) {
            case '#', '$', '%', '&', '_', '{', '}' -> "\\" + plain;
            // After the line break that ends a row, these would be its arguments.
            case '[', ']', '*' -> "{" + plain + "}";
            case '\\' -> "\\textbackslash{}";
            case '~' -> "\\textasciitilde{}";
            case '^' -> "\\textasciicircum{}";
            case '<' -> "\\textless{}";
            case '>' -> "\\textgreater{}";
            case '|' -> "\\textbar{}";
            case '±' -> "$\\pm$";
            case '−' -> "$-$";
            case '–' -> "--";
            default -> plain;
          });
    }
    return escaped.toString();
  }

  private static String latexRow(Stream<String> cells) {
    return cells.collect(Collectors.joining(" & ", "", " \\\\\n"));
  }

  /** A row's cells, escaped, with the best between two marks. */
  private static Stream<String> cells(
      List<ReportTable.Entry> row, UnaryOperator<String> escape, String before, String after) {
    return row.stream()
        .map(
            cell ->
                cell.best()
                    ? before + escape.apply(cell.text()) + after
                    : escape.apply(cell.text()));
  }

  private static String oneLine(String text) {
    return BREAKS.matcher(text).replaceAll(" ");
  }
}
