package roadcast.datasets.internal.format.csv;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.datavec.api.records.reader.impl.csv.SerializableCSVParser;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.format.Records;
import roadcast.datasets.internal.format.TextLines;
import roadcast.datasets.internal.support.Words;

/** The rows of delimited text, whose encoding and separator are told from its first lines. */
public final class CsvRecords extends Records {
  private static final int SAMPLE_LINES = 100;
  private static final int SAMPLE_CHARACTERS = 1 << 20;
  private static final int MOST_CELLS = 1_000_100;
  private static final int MOST_LINES_PER_ROW = 100;

  private static final Pattern DOTTED_DATE = Pattern.compile("\\b\\d\\d?\\.\\d\\d?\\.\\d{4}\\b");

  private record Line(long number, String text) {}

  private final TextLines lines;
  private final Deque<Line> ahead = new ArrayDeque<>();
  private final Separator separator;

  /** Null unless spaces part the cells, in place of the separator. */
  private final @Nullable SpacedCells spaced;

  private final boolean continental;
  private final SerializableCSVParser parser;

  /** A quoted cell, and the spaces around it that would make the parser keep its quotes. */
  private final Pattern quoted;

  private int width;

  /** Reads a stream, which stays open, and whose first bytes as Latin-1 are {@code start}. */
  public CsvRecords(String name, InputStream bytes, String start) throws IOException {
    super(name, Kind.TEXT);
    lines = new TextLines(name, bytes, start);
    int characters = 0;
    while (ahead.size() < SAMPLE_LINES && characters < SAMPLE_CHARACTERS) {
      Line next = filled(lines);
      if (next == null) {
        break;
      }
      ahead.add(next);
      characters += next.text().length();
    }
    Optional<Separator> announced =
        ahead.isEmpty() ? Optional.empty() : Separator.announced(ahead.element().text());
    if (announced.isPresent()) {
      ahead.remove();
    }
    List<String> sample = ahead.stream().map(Line::text).toList();
    separator = announced.orElse(Separator.of(sample));
    // A title may hold a comma, and so may numbers.
    boolean unparted =
        announced.isEmpty()
            && (2 * separator.linesWithIt(sample) < sample.size()
                || (separator == Separator.COMMA && SpacedCells.hasOnlyDecimalCommas(sample)));
    spaced = unparted ? SpacedCells.of(sample, MOST_CELLS + 1).orElse(null) : null;
    continental =
        separator == Separator.SEMICOLON
            || ((separator != Separator.COMMA || spaced != null)
                && ahead.stream().anyMatch(each -> DOTTED_DATE.matcher(each.text()).find()));
    // CSV has no escape character; the parser's default would drop every backslash.
    parser = new SerializableCSVParser(separator.sign(), '"', '\0');
    String sign = Pattern.quote(String.valueOf(separator.sign()));
    String spaces = separator == Separator.TAB ? " *+" : "[ \\t]*+";
    quoted =
        Pattern.compile(
            "(?<=^|"
                + sign
                + ")"
                + spaces
                + "=?((?:\"[^\"]*+\")++)"
                + spaces
                + "(?="
                + sign
                + "|$)");
  }

  /** The rows of a text that is in memory. */
  public static CsvRecords of(String name, byte[] text) throws IOException {
    String start = new String(text, 0, Math.min(text.length, 512), StandardCharsets.ISO_8859_1);
    return new CsvRecords(name, new ByteArrayInputStream(text), start);
  }

  @Override
  public boolean isContinental() {
    return continental;
  }

  @Override
  public List<String> facts() {
    List<String> facts = new ArrayList<>();
    lines.encoding().ifPresent(charset -> facts.add("its text is read as " + charset.name()));
    if (spaced != null) {
      facts.add("spaces part its cells");
    } else if (separator != Separator.COMMA) {
      facts.add(separator.plural() + " part its cells");
    }
    return facts;
  }

  @Override
  public @Nullable List<String> next() throws IOException {
    Line next = nextLine();
    while (spaced != null && next != null && SpacedCells.isRule(next.text())) {
      next = nextLine();
    }
    if (next == null) {
      return null;
    }
    line = next.number();
    if (spaced != null) {
      List<String> cells = spaced.split(next.text());
      checkCells(cells.size());
      return cells.stream().map(CsvRecords::withoutQuotes).toList();
    }
    List<String> cells = split(next.text());
    width = cells.size();
    return next.text().indexOf('"') < 0 || unquote(cells) ? cells : parse(whole(next.text()));
  }

  private @Nullable Line nextLine() throws IOException {
    return ahead.isEmpty() ? filled(lines) : ahead.remove();
  }

  /** The next line that is not blank. Tabs alone may be a row of empty cells. */
  private static @Nullable Line filled(TextLines lines) throws IOException {
    for (String text = lines.next(); text != null; text = lines.next()) {
      if (!text.isBlank() || text.indexOf('\t') >= 0) {
        return new Line(lines.line(), text);
      }
    }
    return null;
  }

  /** Cuts at every separator, which is right for nearly all lines and several times as fast. */
  private List<String> split(String text) {
    List<String> cells = new ArrayList<>(width);
    int from = 0;
    for (int to = text.indexOf(separator.sign());
        to >= 0;
        to = text.indexOf(separator.sign(), from)) {
      cells.add(text.substring(from, to).strip());
      from = to + 1;
      checkCells(cells.size() + 1);
    }
    cells.add(text.substring(from).strip());
    return cells;
  }

  private void checkCells(int count) {
    if (count > MOST_CELLS) {
      throw lines.error(
          line,
          "it is over the limit of " + Words.count(MOST_CELLS, "cell"),
          "Give a table with a line per row");
    }
  }

  private static String withoutQuotes(String cell) {
    return cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
        ? asText(cell.substring(1, cell.length() - 1).replace("\"\"", "\""))
        : asText(cell);
  }

  /** Exports write ="007" so that Excel keeps the zeros. */
  private static String asText(String cell) {
    return cell.startsWith("=\"") && cell.indexOf('"', 2) == cell.length() - 1
        ? cell.substring(2, cell.length() - 1).strip()
        : cell.strip();
  }

  /** Takes the quotes off whole cells. False if any other quote shows that the cuts were wrong. */
  private static boolean unquote(List<String> cells) {
    for (int i = 0; i < cells.size(); i++) {
      String cell = asText(cells.get(i));
      cells.set(i, cell);
      int quote = cell.indexOf('"');
      if (quote == 0 && cell.indexOf('"', 1) == cell.length() - 1) {
        cells.set(i, cell.substring(1, cell.length() - 1).strip());
      } else if (quote >= 0) {
        return false;
      }
    }
    return true;
  }

  /** Joins the lines of a row that has line breaks within quotes. */
  private String whole(String first) throws IOException {
    StringBuilder row = new StringBuilder(first);
    long quotes = quotes(first);
    for (int joined = 1; quotes % 2 == 1; joined++) {
      Line next = nextLine();
      if (next == null || joined == MOST_LINES_PER_ROW || row.length() > TextLines.LONGEST) {
        throw strayQuote();
      }
      row.append(' ').append(next.text());
      quotes += quotes(next.text());
    }
    return row.toString();
  }

  private List<String> parse(String row) {
    if (quoted.matcher(row).replaceAll("").indexOf('"') >= 0) {
      throw strayQuote();
    }
    try {
      String[] cells = parser.parseLine(quoted.matcher(row).replaceAll("$1"));
      Arrays.setAll(cells, column -> asText(cells[column].strip()));
      return Arrays.asList(cells);
    } catch (IOException unbalancedQuotes) {
      throw strayQuote();
    }
  }

  private static long quotes(String text) {
    return text.chars().filter(c -> c == '"').count();
  }

  private BadInputException strayQuote() {
    return lines.error(
        line,
        "a quote is left open, or stands within a cell",
        "Quote cells whole, and double any quote within");
  }
}
