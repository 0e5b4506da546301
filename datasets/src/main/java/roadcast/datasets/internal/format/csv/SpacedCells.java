package roadcast.datasets.internal.format.csv;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Cuts the lines of a table whose cells are parted by spaces. Timestamps and names may hold spaces
 * too, so of several ways to cut, the one is taken that makes the most lines equally wide.
 */
final class SpacedCells {
  private static final String QUOTED = "=?\"(?:[^\"]|\"\")*+\"(?!\\S)";
  private static final String DATE =
      "\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}|\\d\\d?[- ](?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[- ]\\d{2,4}";
  private static final String CLOCK =
      "\\d\\d?:\\d\\d\\S*+(?: [ap]m(?!\\S))?(?: (?:utc|gmt|[ce]es?t|bst|[ecmp][sd]t|[-+]\\d\\d:\\d\\d)(?!\\S))?";

  /** NumPy writes its header as a comment. */
  private static final String WORD = "^# ++\\S++|\\d\\d? [ap]m(?!\\S)|\\S++";

  private static final Pattern VALUE =
      Pattern.compile("(?i)[-+]?[.,]?\\d[\\d.,e+-]*+|nan?|null|-|(" + DATE + ").*|" + CLOCK);
  private static final Pattern FRACTION = Pattern.compile("-?\\d++[.,]\\d++");
  private static final Pattern THOUSANDS =
      Pattern.compile("-?[1-9]\\d{0,2}( \\d{3})*+([.,]\\d++)?");
  private static final Pattern NAME = Pattern.compile("\\p{L}\\S*+ \\p{L}.*");
  private static final Pattern RULE = Pattern.compile("\\s*+([-=]{3,}+\\s*+)++");

  /** The ways to cut, the likeliest first. */
  private enum Cut {
    WHOLE_STAMPS(QUOTED + "|(?:" + DATE + ")(?: ++" + CLOCK + "|(?!\\S))|" + CLOCK + "|" + WORD),
    WORDS(QUOTED + "|(?:" + DATE + ")(?!\\S)|" + CLOCK + "|" + WORD),
    /** Only at two or more spaces. */
    RUNS("\\S++(?: \\S++)*+");

    private final Pattern cell;

    Cut(String cell) {
      this.cell = Pattern.compile(cell, Pattern.CASE_INSENSITIVE);
    }

    List<String> cells(String line, int most) {
      return cell.matcher(line).results().limit(most).map(MatchResult::group).toList();
    }
  }

  private final Cut cut;
  private final int width;
  private final int most;
  private boolean started;

  private SpacedCells(Cut cut, int width, int most) {
    this.cut = cut;
    this.width = width;
    this.most = most;
  }

  /**
   * Empty unless most of these first lines are rows of several values, as a list of names is not.
   *
   * @param most the cells that are cut from a line at most
   */
  static Optional<SpacedCells> of(List<String> sample, int most) {
    List<String> lines = sample.stream().filter(line -> !isRule(line)).toList();
    List<String> rows =
        lines.stream().filter(line -> holdsValues(Cut.WHOLE_STAMPS.cells(line, most))).toList();
    if (rows.isEmpty() || 3 * rows.size() < lines.size() || areThousands(lines)) {
      return Optional.empty();
    }
    SpacedCells best = null;
    long bestFit = 0;
    for (Cut cut : Cut.values()) {
      Map<Integer, Long> widths =
          rows.stream()
              .collect(
                  Collectors.groupingBy(row -> cut.cells(row, most).size(), Collectors.counting()));
      var usual = Collections.max(widths.entrySet(), Map.Entry.comparingByValue());
      SpacedCells each = new SpacedCells(cut, usual.getKey(), most);
      // A header as wide as the rows decides between a date and a time in one cell or two.
      long fit =
          usual.getValue()
              + (lines.stream()
                      .takeWhile(line -> !line.equals(rows.get(0)))
                      .anyMatch(line -> each.fitted(line).isPresent())
                  ? 1
                  : 0);
      // Cut at each space, a name of several words may happen to fit a heading of several.
      boolean keepsNames =
          cut == Cut.RUNS
              && fit > rows.size()
              && cut.cells(rows.get(0), most).stream().anyMatch(NAME.asMatchPredicate());
      if (usual.getKey() > 1 && (fit > bestFit || keepsNames)) {
        best = each;
        bestFit = fit;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Two values, or a fraction after two names, as an edge has. */
  private static boolean holdsValues(List<String> cells) {
    return cells.stream().filter(VALUE.asMatchPredicate()).limit(2).count() == 2
        || (cells.size() == 3 && FRACTION.matcher(cells.get(2)).matches());
  }

  /** Whether the lines are one column of numbers such as 1 234. */
  private static boolean areThousands(List<String> lines) {
    List<String> numbers = lines.stream().skip(1).map(String::strip).toList();
    if (!numbers.stream().allMatch(THOUSANDS.asMatchPredicate())) {
      return false;
    }
    Set<Integer> widths =
        lines.stream().map(line -> Cut.WORDS.cells(line, 3).size()).collect(Collectors.toSet());
    boolean named = !THOUSANDS.matcher(lines.get(0).strip()).matches();
    return widths.size() > 1
        || numbers.stream().anyMatch(line -> line.matches(".* 0.*"))
        || (!named
            && widths.contains(2)
            && numbers.stream().allMatch(line -> line.indexOf(' ') < 3));
  }

  /** Whether the commas of these lines are all decimal ones, between cells that spaces part. */
  static boolean hasOnlyDecimalCommas(List<String> lines) {
    return lines.stream()
        .allMatch(
            line ->
                line.strip().contains(" ")
                    && Cut.WORDS
                        .cell
                        .matcher(line)
                        .results()
                        .map(MatchResult::group)
                        .allMatch(
                            cell ->
                                !cell.contains(",")
                                    || cell.startsWith("\"")
                                    || FRACTION.matcher(cell).matches()));
  }

  /** Whether it is a line of dashes, as reports draw below their header. */
  static boolean isRule(String line) {
    return RULE.matcher(line).matches();
  }

  /** The cells of the next line, with any quotes. A title or a comment is one cell. */
  List<String> split(String line) {
    List<String> cells = cut.cells(line, most);
    if (line.startsWith("#") && started) {
      return List.of(line.strip());
    }
    if (started || (cells.size() == width && holdsValues(cells))) {
      started = true;
      return cells;
    }
    Optional<List<String>> header = fitted(line);
    if (header.isPresent()) {
      return header.get();
    }
    // R and pandas leave the first column without a name.
    if (cells.size() == width - 1 && line.matches("[ \"].*")) {
      return Stream.concat(Stream.of(""), cells.stream()).toList();
    }
    return holdsValues(cells) || (Math.abs(cells.size() - width) == 1 && width > 3)
        ? cells
        : List.of(line.strip());
  }

  /** A line above the rows, if any way to cut it makes it as wide as they are. */
  private Optional<List<String>> fitted(String line) {
    return Stream.of(cut, Cut.RUNS, Cut.WORDS)
        .map(way -> way.cells(line, most))
        .filter(cells -> cells.size() == width)
        .findFirst();
  }
}
