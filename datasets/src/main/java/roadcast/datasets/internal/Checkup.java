package roadcast.datasets.internal;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import roadcast.datasets.Readings;

/** Looks through the target's readings for what usually spoils a forecast. */
public final class Checkup {
  /** Fewer readings than this may be constant, or rise evenly, by chance. */
  private static final int ENOUGH = 12;

  /** Error codes such as 255 or 9999 recur, and tower over the largest true reading. */
  private static final int SMALLEST_CODE = 99;

  private static final int CODE_REPEATS = 3;
  private static final double CODE_MARGIN = 1.5;

  private Checkup() {}

  /** One short warning per kind of fault, each with its remedy where there is one. */
  public static List<String> warnings(Readings readings) {
    Map<Fault, List<String>> found = new EnumMap<>(Fault.class);
    float[] series = new float[readings.steps()];
    for (int node = 0; node < readings.nodes().size(); node++) {
      readings.copy(0, node, 0, series.length, series, 0);
      String name = readings.nodes().get(node);
      fault(series)
          .ifPresent(fault -> found.computeIfAbsent(fault, key -> new ArrayList<>()).add(name));
    }
    List<String> warnings = new ArrayList<>();
    found.forEach(
        (fault, nodes) ->
            warnings.add(
                fault.finding
                    + " at "
                    + Words.count(nodes.size(), "node")
                    + " ("
                    + Words.some(nodes)
                    + "). "
                    + fault.advice));
    return warnings;
  }

  private enum Fault {
    SILENT(
        "There are no readings",
        "Nothing there is scored; a comma at the end of each row also makes such a node."),
    CONSTANT(
        "The reading never changes",
        "If that value stands for no reading, list it in data.missing."),
    COUNTER(
        "The readings count up like row numbers", "If they are no readings, remove the column."),
    NEGATIVE("There are negative readings", "If they are error codes, list them in data.missing."),
    CODE(
        "One value recurs far above all other readings",
        "If it is an error code, list it in data.missing."),
    ZEROS("There are zeros that look like outages", "If they are, set data.missing=[0].");

    private final String finding;
    private final String advice;

    Fault(String finding, String advice) {
      this.finding = finding;
      this.advice = advice;
    }
  }

  private static Optional<Fault> fault(float[] series) {
    int observed = 0;
    int zeros = 0;
    int negative = 0;
    int same = 0;
    int oneMore = 0;
    double sum = 0;
    float last = Float.NaN;
    for (float value : series) {
      if (!Float.isNaN(value)) {
        observed++;
        sum += value;
        zeros += value == 0 ? 1 : 0;
        negative += value < 0 ? 1 : 0;
        same += value == last ? 1 : 0;
        oneMore += value == last + 1 ? 1 : 0;
        last = value;
      }
    }
    if (observed == 0) {
      return Optional.of(Fault.SILENT);
    }
    if (observed >= ENOUGH && Math.max(same, oneMore) == observed - 1) {
      return Optional.of(same > 0 ? Fault.CONSTANT : Fault.COUNTER);
    }
    if (negative > 0) {
      return Optional.of(Fault.NEGATIVE);
    }
    if (largestStandsApart(series)) {
      return Optional.of(Fault.CODE);
    }
    return zeros > 0 && zerosStandApart(series, zeros, sum / Math.max(1, observed - zeros))
        ? Optional.of(Fault.ZEROS)
        : Optional.empty();
  }

  private static boolean largestStandsApart(float[] series) {
    float largest = 0;
    float second = 0;
    int repeats = 0;
    for (float value : series) {
      if (value > largest) {
        second = largest;
        largest = value;
        repeats = 1;
      } else if (value == largest) {
        repeats++;
      } else if (value > second) {
        second = value;
      }
    }
    return repeats >= CODE_REPEATS
        && largest >= SMALLEST_CODE
        && second > 0
        && largest > CODE_MARGIN * second;
  }

  /** True zeros, such as counts at night, come with plenty of small readings. Outages do not. */
  private static boolean zerosStandApart(float[] series, int zeros, double usual) {
    double small = Math.max(usual / 4, Math.min(usual, 1));
    int near = 0;
    for (float value : series) {
      near += value > 0 && value <= small ? 1 : 0;
    }
    return zeros > 2 * near;
  }
}
