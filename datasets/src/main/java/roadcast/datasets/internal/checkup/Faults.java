package roadcast.datasets.internal.checkup;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Words;

/** Finds the nodes whose values are no readings: codes, outages, row numbers, or nothing at all. */
public final class Faults {
  /** Fewer readings than this may be constant, or rise evenly, by chance. */
  static final int ENOUGH = 12;

  /** Error codes such as 255 or 9999 recur, and lie far above the largest true reading. */
  private static final int SMALLEST_CODE = 99;

  private static final int CODE_REPEATS = 3;
  private static final double CODE_MARGIN = 1.5;

  private Faults() {}

  /** A finding per kind of fault. A node has only its first. */
  static List<Finding> of(Dataset dataset, Quantity quantity, DailyCycle cycle) {
    Readings readings = dataset.readings();
    Map<Fault, List<String>> found = new EnumMap<>(Fault.class);
    Set<Float> codes = new LinkedHashSet<>();
    float[] series = new float[readings.steps()];
    boolean counts = quantity == Quantity.FLOW || quantity == Quantity.OTHER;
    for (int node = 0; node < readings.nodes().size(); node++) {
      readings.copy(0, node, 0, series.length, series, 0);
      Optional<Fault> fault = fault(series, counts ? cycle : null);
      if (fault.isPresent()) {
        found
            .computeIfAbsent(fault.get(), key -> new ArrayList<>())
            .add(readings.nodes().get(node));
        if (fault.get() == Fault.CODE) {
          codes.add(largest(series));
        }
      }
    }
    List<Finding> findings = new ArrayList<>();
    found.forEach(
        (fault, nodes) ->
            findings.add(
                new Finding(
                    fault.kind,
                    true,
                    nodes,
                    fault.problem
                        + Finding.at(nodes)
                        + (fault == Fault.CODE
                            ? ": " + Words.some(codes.stream().map(Words::number).toList())
                            : ""),
                    fault.remedy + mask(fault, dataset, nodes, codes))));
    return findings;
  }

  /** The setting that ends a fault's remedy. */
  private static String mask(Fault fault, Dataset dataset, List<String> nodes, Set<Float> codes) {
    return switch (fault) {
      case SILENT, NEGATIVE -> "";
      case CONSTANT, COUNTER -> Masks.exclude(dataset, nodes);
      case CODE -> Masks.missing(dataset, codes.stream().limit(ENOUGH).toList());
      case ZEROS -> Masks.missing(dataset, List.of(0f));
    };
  }

  private enum Fault {
    SILENT(
        Finding.Kind.SILENT,
        "There are no readings",
        "Nothing there is scored; check data.missing, data.range and the period that is kept, and look for a comma at the end of each row"),
    CONSTANT(
        Finding.Kind.CONSTANT,
        "The reading never changes",
        "If that value stands for no reading, list it in data.missing; or leave them out with "),
    COUNTER(
        Finding.Kind.COUNTER,
        "The readings count up like row numbers",
        "If they are no readings, leave them out with "),
    NEGATIVE(
        Finding.Kind.NEGATIVE,
        "There are negative readings",
        "If they are error codes, list them in data.missing, or start data.range at 0"),
    CODE(
        Finding.Kind.CODE,
        "A node's highest value recurs far above its others",
        "If such values are error codes, hide them with "),
    ZEROS(Finding.Kind.ZEROS, "There are zeros that look like outages", "If they are, set ");

    private final Finding.Kind kind;
    private final String problem;
    private final String remedy;

    Fault(Finding.Kind kind, String problem, String remedy) {
      this.kind = kind;
      this.problem = problem;
      this.remedy = remedy;
    }
  }

  /** Only counts have a {@code cycle}: a speed of 0 is no reading, by night as by day. */
  private static Optional<Fault> fault(float[] series, @Nullable DailyCycle cycle) {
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
    return zeros > 0 && zerosStandApart(series, zeros, sum / Math.max(1, observed - zeros), cycle)
        ? Optional.of(Fault.ZEROS)
        : Optional.empty();
  }

  private static float largest(float[] series) {
    float largest = 0;
    for (float value : series) {
      largest = value > largest ? Math.min(value, Float.MAX_VALUE) : largest;
    }
    return largest;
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

  /**
   * True zeros, such as counts at night, come with plenty of small readings, or begin and end among
   * them, or come at the same hours each day. Outages do none of this.
   */
  private static boolean zerosStandApart(
      float[] series, int zeros, double usual, @Nullable DailyCycle cycle) {
    double small = Math.max(usual / 4, Math.min(usual, 1));
    int near = 0;
    int abruptOverGradual = 0;
    float last = Float.NaN;
    for (float value : series) {
      if (!Float.isNaN(value)) {
        near += value > 0 && value <= small ? 1 : 0;
        if (value + last > 0 && (value == 0 || last == 0)) {
          abruptOverGradual += value + last > small ? 1 : -1;
        }
        last = value;
      }
    }
    if (cycle == null || zeros <= 2 * near) {
      return zeros > 2 * near;
    }
    int byDay = zeros - cycle.zerosAtNight(series, small);
    return abruptOverGradual >= 0 && byDay > Math.max(2 * near, zeros / 10);
  }
}
