package roadcast.datasets.internal.read;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import org.datavec.api.records.reader.impl.csv.SerializableCSVParser;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.Words;

/** The rows of a comma-separated text, one at a time and all equally wide. Blank lines are none. */
final class CsvRows {
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  /** What the decoder puts for bytes that are not UTF-8. */
  private static final char UNDECODABLE = 0xFFFD;

  private static final char NO_BREAK_SPACE = 0xA0;

  /** A quoted cell, and the spaces around it that would make the parser keep its quotes. */
  private static final Pattern QUOTED =
      Pattern.compile("(?<=^|,)\\s*+(\"[^\"]*+(?:\"\"[^\"]*+)*+\")\\s*+(?=,|$)");

  /** CSV has no escape character; the parser's default would drop every backslash. */
  private final SerializableCSVParser parser = new SerializableCSVParser(',', '"', '\0');

  private final String file;
  private final BufferedReader text;
  private final Deque<Row> ahead = new ArrayDeque<>();
  private final Row first;
  private long line;

  CsvRows(String file, BufferedReader text) throws IOException {
    this.file = file;
    this.text = text;
    String start = nextLine();
    if (start == null) {
      throw new BadInputException(file, "it is empty", "Give a file with rows of data");
    }
    checkSeparator(start);
    first = split(start);
    ahead.add(first);
  }

  String file() {
    return file;
  }

  Row first() {
    return first;
  }

  /** The next row, or null at the end. */
  @Nullable Row next() throws IOException {
    return ahead.isEmpty() ? read() : ahead.remove();
  }

  /** Up to so many of the coming rows, which {@link #next} will still give. */
  List<Row> peek(int count) throws IOException {
    Row row;
    while (ahead.size() < count && (row = read()) != null) {
      ahead.add(row);
    }
    return ahead.stream().limit(count).toList();
  }

  private @Nullable Row read() throws IOException {
    String next = nextLine();
    if (next == null) {
      return null;
    }
    Row row = split(next);
    if (row.width() != first.width()) {
      throw row.error(
          "it has "
              + Words.count(row.width(), "cell")
              + ", but line "
              + first.line()
              + " has "
              + first.width(),
          "Give every row the same number of cells, and remove any titles and notes");
    }
    return row;
  }

  private @Nullable String nextLine() throws IOException {
    for (String next = text.readLine(); next != null; next = text.readLine()) {
      if (++line == 1 && next.indexOf(BYTE_ORDER_MARK) == 0) {
        next = next.substring(1);
      }
      if (next.indexOf(UNDECODABLE) >= 0 || next.indexOf('\0') >= 0) {
        throw error("it is not UTF-8 text", "Save the file as CSV in UTF-8");
      }
      if (!next.isBlank()) {
        return next.replace(NO_BREAK_SPACE, ' ');
      }
    }
    return null;
  }

  private Row split(String next) {
    boolean quotes = next.indexOf('"') >= 0;
    if (quotes && withoutQuotedCells(next).indexOf('"') >= 0) {
      throw error(
          "a quote is left open, or stands within a cell",
          "Keep each row on one line, part cells with commas, quote them whole, and double any quote within");
    }
    try {
      String[] cells = parser.parseLine(quotes ? QUOTED.matcher(next).replaceAll("$1") : next);
      Arrays.setAll(cells, column -> cells[column].strip());
      return new Row(file, line, Arrays.asList(cells));
    } catch (IOException unbalancedQuotes) {
      throw error("its quotes cannot be followed", "Remove the quotes within its cells");
    }
  }

  /** With decimal commas, a row has about as many commas as separators. */
  private void checkSeparator(String start) {
    String bare = withoutQuotedCells(start).strip().replaceAll("\\s*+,\\s*+", ",");
    long commas = occurrences(bare, ',');
    long others = Math.max(occurrences(bare, ';'), occurrences(bare, '\t'));
    if ((others > 0 && others >= commas - 1) || (commas == 0 && occurrences(bare, '|') > 1)) {
      throw error(
          "its cells are parted by semicolons, tabs or bars",
          "Save the file with commas between cells and points in numbers, or quote names that hold such signs");
    }
  }

  private static String withoutQuotedCells(String row) {
    return QUOTED.matcher(row).replaceAll("");
  }

  private static long occurrences(String row, char sign) {
    return row.chars().filter(c -> c == sign).count();
  }

  private BadInputException error(String problem, String remedy) {
    return new Row(file, line, List.of()).error(problem, remedy);
  }
}
