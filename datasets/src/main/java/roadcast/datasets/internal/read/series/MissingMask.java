package roadcast.datasets.internal.read.series;

import java.util.List;
import java.util.Map;
import roadcast.datasets.internal.read.rows.Cells;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * Hides the target's readings as {@code data.missing}, {@code data.range} and {@code
 * data.missing_when} say.
 */
public final class MissingMask {
  public static final String WHEN = "data.missing_when";

  private final float[] markers;
  private final Map<String, String> conditions;
  private final float least;
  private final float greatest;
  private long marked;
  private long outside;
  private long stale;

  public MissingMask(DataSettings settings) {
    markers = new float[settings.missingNumbers().size()];
    for (int i = 0; i < markers.length; i++) {
      markers[i] = settings.missingNumbers().get(i).floatValue();
    }
    conditions = conditions(settings);
    List<Double> range = settings.range();
    least = range == null ? Float.NEGATIVE_INFINITY : range.get(0).floatValue();
    greatest = range == null ? Float.POSITIVE_INFINITY : range.get(1).floatValue();
  }

  /** The value that makes a row's reading stale, by column. */
  public static Map<String, String> conditions(DataSettings settings) {
    Map<String, String> when = settings.missingWhen();
    return when == null ? Map.of() : when;
  }

  public boolean isEmpty() {
    return markers.length == 0 && conditions.isEmpty() && !isBounded();
  }

  private boolean isBounded() {
    return least > Float.NEGATIVE_INFINITY || greatest < Float.POSITIVE_INFINITY;
  }

  /** The reading, or NaN. */
  public float apply(float value, boolean isStale) {
    for (float marker : markers) {
      if (value == marker) {
        marked++;
        return Float.NaN;
      }
    }
    if (value < least || value > greatest) {
      outside++;
      return Float.NaN;
    }
    stale += isStale && !Float.isNaN(value) ? 1 : 0;
    return isStale ? Float.NaN : value;
  }

  /** Changes the first feature's [node][row] in place. The conditions are on the features. */
  void apply(List<String> names, List<float[][]> features, String file) {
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
        target[node][row] = apply(target[node][row], isStale);
      }
    }
  }

  public void report(String name, ReadNotes notes) {
    if (markers.length > 0) {
      notes.tell(name, "data.missing hides " + Words.count(marked, "reading"));
    }
    if (isBounded()) {
      notes.tell(name, "data.range hides " + Words.count(outside, "reading"));
    }
    if (!conditions.isEmpty()) {
      notes.tell(name, WHEN + " hides " + Words.count(stale, "reading"));
    }
  }
}
