package roadcast.datasets.internal.read.series;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * Hides the target's readings as {@code data.missing}, {@code data.range} and {@code
 * data.missing_when} say.
 */
public final class MissingMask {
  public static final String WHEN = "data.missing_when";

  /**
   * A hidden 0 that may well mean that no vehicle passed. It is a NaN like any other, except to a
   * sum, which must not make up for it.
   */
  private static final int HIDDEN_ZERO = 0x7fc00001;

  /** A range that hides more of the readings is probably in another unit, or of another step. */
  private static final double MOST_OUTSIDE = 0.25;

  private final float[] markers;
  private final Map<String, String> conditions;
  private final float least;
  private final float greatest;

  /** Whether a condition marks the rows without traffic, rather than those of a faulty sensor. */
  private final boolean marksEmptyRoads;

  private long seen;
  private long marked;
  private long outside;
  private long stale;

  public MissingMask(DataSettings settings) {
    markers = new float[settings.missingNumbers().size()];
    for (int i = 0; i < markers.length; i++) {
      markers[i] = settings.missingNumbers().get(i).floatValue();
    }
    conditions = conditions(settings);
    marksEmptyRoads =
        conditions.entrySet().stream()
            .anyMatch(
                each -> Cells.value(each.getValue()) == 0 && isTraffic(each.getKey(), settings));
    List<Double> range = settings.range();
    least = range == null ? Float.NEGATIVE_INFINITY : range.get(0).floatValue();
    greatest = range == null ? Float.POSITIVE_INFINITY : range.get(1).floatValue();
  }

  private static boolean isTraffic(String column, DataSettings settings) {
    return Quantity.named(column).isPresent()
        || column.equalsIgnoreCase(settings.target())
        || Stream.of(settings.features(), settings.counts())
            .anyMatch(names -> names != null && names.stream().anyMatch(column::equalsIgnoreCase));
  }

  /** The value that makes a row's reading stale, by column. */
  public static Map<String, String> conditions(DataSettings settings) {
    Map<String, String> when = settings.missingWhen();
    return when == null ? Map.of() : when;
  }

  /** Whether a cell has a condition's value, as text or as a number. */
  public static Predicate<String> staleCells(String value) {
    double number = Cells.value(value);
    return number == Cells.TEXT
        ? value::equalsIgnoreCase
        : cell -> Double.compare(Cells.value(cell.replace(',', '.')), number) == 0;
  }

  public boolean isEmpty() {
    return markers.length == 0 && conditions.isEmpty() && !isBounded();
  }

  /** Whether it hides the zeros of times without traffic. */
  public boolean hidesEmptyRoads() {
    return isMarker(0) || least > 0 || marksEmptyRoads;
  }

  private boolean isBounded() {
    return least > Float.NEGATIVE_INFINITY || greatest < Float.POSITIVE_INFINITY;
  }

  /** The reading, or NaN, for a {@link SlotMerger}. */
  public float apply(float value, boolean isStale) {
    if (Float.isNaN(value)) {
      return value;
    }
    seen++;
    boolean emptyRoad = value == 0 && (!isStale || marksEmptyRoads);
    if (isMarker(value)) {
      marked++;
    } else if (value < least || value > greatest) {
      outside++;
    } else if (isStale) {
      stale++;
    } else {
      return value;
    }
    return emptyRoad ? Float.intBitsToFloat(HIDDEN_ZERO) : Float.NaN;
  }

  boolean isMarker(float value) {
    for (float marker : markers) {
      if (value == marker) {
        return true;
      }
    }
    return false;
  }

  public static boolean isHiddenZero(float value) {
    return Float.floatToRawIntBits(value) == HIDDEN_ZERO;
  }

  /**
   * Changes the first feature's [node][row] in place. The conditions are on the features.
   *
   * @param merged whether the readings go on to a {@link SlotMerger}
   */
  void apply(List<String> names, List<float[][]> features, String file, boolean merged) {
    List<String> columns = List.copyOf(conditions.keySet());
    int[] tested = columns.stream().mapToInt(names::indexOf).toArray();
    double[] signs = conditions.values().stream().mapToDouble(Cells::value).toArray();
    for (int i = 0; i < tested.length; i++) {
      Require.that(
          tested[i] >= 0,
          WHEN,
          file + " has no feature " + Words.quote(columns.get(i)) + ", only " + Words.some(names),
          "Name one of them, or leave it out");
    }
    float[][] target = features.get(0);
    for (int node = 0; node < target.length && !isEmpty(); node++) {
      for (int row = 0; row < target[node].length; row++) {
        boolean isStale = false;
        for (int i = 0; i < tested.length; i++) {
          isStale |= Float.compare(features.get(tested[i])[node][row], (float) signs[i]) == 0;
        }
        float value = apply(target[node][row], isStale);
        target[node][row] = merged || !Float.isNaN(value) ? value : Float.NaN;
      }
    }
  }

  public void report(String name, ReadNotes notes) {
    if (markers.length > 0) {
      notes.tell(name, "data.missing hides " + Words.count(marked, "reading"));
    }
    if (outside > MOST_OUTSIDE * seen) {
      notes.warn(
          name,
          "data.range hides " + 100 * outside / seen + "% of the readings",
          "Give it in the unit of the file's own readings, before any resampling");
    }
    if (isBounded()) {
      notes.tell(name, "data.range hides " + Words.count(outside, "reading"));
    }
    if (!conditions.isEmpty()) {
      notes.tell(name, WHEN + " hides " + Words.count(stale, "reading"));
    }
  }
}
