package roadcast.datasets.internal.read.series;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import roadcast.datasets.internal.format.TextLines;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.rows.CleanRows;
import roadcast.datasets.internal.read.rows.Row;
import roadcast.datasets.internal.read.source.FileFormat;
import roadcast.datasets.internal.read.source.InputFile;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** A list of nodes' names: one to a line, all in one line, or in a table's column of ids. */
public final class NamesFile {
  private static final Pattern HEADING =
      Pattern.compile(
          "(node|sensor|station|detector|link|segment|site|geo|tmc)s?(ids?|codes?|names?)?|ids?");
  private static final Pattern NAME_HEADING = Pattern.compile("names?");
  private static final Pattern SEPARATOR = Pattern.compile("\\s*[,;\t|]\\s*");
  private static final Pattern QUOTED = Pattern.compile("\"((?:[^\"]|\"\")*+)\"");

  /** Numbers after a name, as in a table of coordinates. */
  private static final Pattern WITH_NUMBERS = Pattern.compile(".+[,;\t|]\\s*-?[\\d.]+");

  /** How NumPy and pandas write an id that has passed through a float. */
  private static final Pattern FLOAT = Pattern.compile("\\d+\\.0|\\d\\.\\d+e\\+(0\\d|1[0-5])");

  private NamesFile() {}

  /** The names, in the file's order, for {@code count} nodes. */
  public static List<String> read(Path file, int count) {
    List<String> lines = InputFile.read(file, NamesFile::lines);
    List<String> written =
        lines.isEmpty() || isTable(lines) ? column(file) : listed(lines, count, file);
    List<String> names =
        written.stream().allMatch(FLOAT.asMatchPredicate())
            ? written.stream()
                .map(name -> new BigDecimal(name).stripTrailingZeros().toPlainString())
                .toList()
            : written;
    Require.that(
        names.size() == count,
        file.toString(),
        "it has "
            + (names.isEmpty() ? "no names" : Words.listed(names, "name"))
            + ", but the readings have "
            + Words.count(count, "node"),
        "Give data.names a line for each node, in the readings' order");
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      Require.that(
          !name.isEmpty() && seen.add(name),
          file.toString(),
          name.isEmpty() ? "a name is empty" : "it lists " + Words.quote(name) + " twice",
          "Give each node its own name");
    }
    return names;
  }

  /** The lines that hold anything; none if the file is no text. */
  private static List<String> lines(InputFile source) throws IOException {
    List<String> lines = new ArrayList<>();
    if (source.format() == FileFormat.OTHER || source.format() == FileFormat.ARRAY) {
      TextLines text = source.lines();
      for (String line = text.next(); line != null; line = text.next()) {
        // A spreadsheet pads a line with separators.
        String filled = StringUtils.stripEnd(line.strip(), ",;\t");
        if (!filled.isEmpty() && !filled.startsWith("# ")) {
          lines.add(filled);
        }
      }
    }
    return lines;
  }

  private static boolean isTable(List<String> lines) {
    List<String> cells = SEPARATOR.splitAsStream(lines.get(0)).toList();
    return lines.size() > 1 && cells.size() > 1 && cells.stream().anyMatch(NamesFile::isHeading);
  }

  /** Whether it is a usual heading of a column of names. */
  public static boolean isHeading(String cell) {
    String keyword = Words.keyword(cell);
    return HEADING.matcher(keyword).matches() || NAME_HEADING.matcher(keyword).matches();
  }

  private static List<String> listed(List<String> lines, int count, Path file) {
    if (lines.size() == 1 && count > 1) {
      String line = lines.get(0);
      return (SEPARATOR.matcher(line).find() ? SEPARATOR : Pattern.compile("\\s+"))
          .splitAsStream(line)
          .map(NamesFile::unquoted)
          .toList();
    }
    Require.that(
        !lines.stream().allMatch(WITH_NUMBERS.asMatchPredicate()),
        file.toString(),
        "it is a table without a header, so any column could hold the names",
        "Head that column 'id'; if a whole line is a name, put it in quotes");
    return belowHeading(lines.stream().map(NamesFile::unquoted).toList(), count);
  }

  /** An unusual heading shows only as one word too many above numbers. */
  private static List<String> belowHeading(List<String> cells, int count) {
    List<String> below = cells.subList(1, cells.size());
    boolean headed =
        isHeading(cells.get(0))
            || (below.size() == count
                && Cells.isText(cells.get(0))
                && below.stream().allMatch(Cells::isNumber));
    return headed ? below : cells;
  }

  private static String unquoted(String cell) {
    Matcher quoted = QUOTED.matcher(cell);
    return quoted.matches() ? quoted.group(1).replace("\"\"", "\"").strip() : cell;
  }

  private static List<String> column(Path file) {
    List<Row> rows = CleanRows.readAll(file);
    Require.that(!rows.isEmpty(), file.toString(), "it is empty", "Give a name to a line");
    Row header = rows.get(0);
    if (header.width() == 1) {
      return belowHeading(rows.stream().map(row -> row.cell(0)).toList(), rows.size() - 1);
    }
    int[] ids = header.columnsNamed(HEADING.asMatchPredicate()).toArray();
    int[] found =
        ids.length > 0 ? ids : header.columnsNamed(NAME_HEADING.asMatchPredicate()).toArray();
    if (found.length != 1) {
      throw header.error(
          "it is not clear which of " + Words.some(header.cells()) + " holds the nodes' names",
          "Keep only that column");
    }
    return rows.stream().skip(1).map(row -> row.cell(found[0])).toList();
  }
}
