package roadcast.datasets.internal.format.csv;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The character between the cells of a line. A comma comes last, as it may also stand within
 * numbers.
 */
enum Separator {
  TAB('\t', "tabs"),
  SEMICOLON(';', "semicolons"),
  BAR('|', "bars"),
  COMMA(',', "commas");

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");

  /** Tabs beside a comma or semicolon only line the columns up. */
  private static final Pattern PADDED = Pattern.compile("([,;])\\s++");

  private final char sign;
  private final String plural;

  Separator(char sign, String plural) {
    this.sign = sign;
    this.plural = plural;
  }

  char sign() {
    return sign;
  }

  String plural() {
    return plural;
  }

  /** The one that a first line such as {@code sep=;} announces to Excel. */
  static Optional<Separator> announced(String line) {
    return Arrays.stream(values())
        .filter(each -> line.replace("\"", "").equalsIgnoreCase("sep=" + each.sign))
        .findFirst();
  }

  /** How many of these lines it stands in, outside quotes. */
  long linesWithIt(List<String> lines) {
    return lines.stream()
        .filter(line -> QUOTED.matcher(line).replaceAll("").indexOf(sign) >= 0)
        .count();
  }

  /** The one that cuts the most lines into the same number of cells. */
  static Separator of(List<String> lines) {
    List<String> bare =
        lines.stream()
            .map(line -> PADDED.matcher(QUOTED.matcher(line).replaceAll("x")).replaceAll("$1"))
            .toList();
    Separator best = COMMA;
    int most = 0;
    for (Separator each : values()) {
      Map<Long, Integer> linesByCount = new HashMap<>();
      for (String line : bare) {
        long count = line.chars().filter(c -> c == each.sign).count();
        int alike = count == 0 ? 0 : linesByCount.merge(count, 1, Integer::sum);
        if (alike > most) {
          most = alike;
          best = each;
        }
      }
    }
    return best;
  }
}
