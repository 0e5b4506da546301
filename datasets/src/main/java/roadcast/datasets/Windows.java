package roadcast.datasets;

import java.util.Arrays;
import java.util.Objects;

/**
 * The histories that precede some forecast origins: all that a forecaster is shown.
 *
 * <p>They are a copy, so nothing at or after an origin can be reached. Gaps are filled from the
 * past only: the last reading is carried forward for a limited time, and otherwise the daily
 * profile stands in, as it does before the first step.
 */
public final class Windows {
  private final Timeline timeline;
  private final int[] origins;
  private final int features;
  private final int nodes;
  private final int history;

  /** [feature][node][window][step of the history]. */
  private final float[] values;

  /** [feature][node][window]. */
  private final boolean[] fresh;

  private Windows(Timeline timeline, int[] origins, int features, int nodes, int history) {
    this.timeline = timeline;
    this.origins = origins;
    this.features = features;
    this.nodes = nodes;
    this.history = history;
    this.values = new float[Math.toIntExact((long) features * nodes * origins.length * history)];
    this.fresh = new boolean[features * nodes * origins.length];
  }

  /**
   * Cuts one window per origin.
   *
   * @param origins each window's first step to forecast, from 0 to {@code readings.steps()}
   * @param history the number of steps in a window
   * @param profile stands in for readings that are missing
   * @param carry for how many steps a reading is carried forward into a gap
   */
  public static Windows cut(
      Readings readings, int[] origins, int history, DailyProfile profile, int carry) {
    Windows windows =
        new Windows(
            readings.timeline(),
            origins.clone(),
            readings.features().size(),
            readings.nodes().size(),
            history);
    for (int feature = 0; feature < windows.features; feature++) {
      for (int node = 0; node < windows.nodes; node++) {
        for (int window = 0; window < origins.length; window++) {
          windows.fill(readings, feature, node, window, profile, carry);
        }
      }
    }
    return windows;
  }

  private void fill(
      Readings readings, int feature, int node, int window, DailyProfile profile, int carry) {
    int start = start(feature, node, window);
    int first = origins[window] - history;
    int before = Math.max(0, -first);
    Arrays.fill(values, start, start + before, Float.NaN);
    readings.copy(feature, node, first + before, history - before, values, start + before);

    fresh[index(feature, node, window)] = history > 0 && !Float.isNaN(values[start + history - 1]);

    float last = Float.NaN;
    int lastStep = first;
    if (history > 0 && Float.isNaN(values[start])) {
      while (Float.isNaN(last) && lastStep > Math.max(0, first - carry)) {
        last = readings.value(feature, node, --lastStep);
      }
    }
    for (int i = 0; i < history; i++) {
      if (!Float.isNaN(values[start + i])) {
        last = values[start + i];
        lastStep = first + i;
      } else if (!Float.isNaN(last) && first + i - lastStep <= carry) {
        values[start + i] = last;
      } else {
        values[start + i] = profile.mean(feature, node, timeline.slot((long) first + i));
      }
    }
  }

  private int start(int feature, int node, int window) {
    return index(feature, node, window) * history;
  }

  /** Unchecked, an index beyond one axis would read another node's or feature's values. */
  private int index(int feature, int node, int window) {
    return (feature * nodes + Objects.checkIndex(node, nodes)) * origins.length
        + Objects.checkIndex(window, origins.length);
  }

  /** The number of windows. */
  public int size() {
    return origins.length;
  }

  /** The number of features. */
  public int features() {
    return features;
  }

  /** The number of nodes. */
  public int nodes() {
    return nodes;
  }

  /** The number of steps in a window. */
  public int history() {
    return history;
  }

  /** The calendar on which {@link #origin} counts. */
  public Timeline timeline() {
    return timeline;
  }

  /** The first step that a window is to forecast. */
  public int origin(int window) {
    return origins[window];
  }

  /** A reading, never NaN. Lag 1 is the last before the origin, lag {@link #history} the oldest. */
  public float value(int feature, int node, int window, int lag) {
    return values[start(feature, node, window) + Objects.checkIndex(history - lag, history)];
  }

  /** Copies a window's last {@code into.length} readings, oldest first. */
  public void copyLast(int feature, int node, int window, float[] into) {
    int skipped = Objects.checkFromIndexSize(history - into.length, into.length, history);
    System.arraycopy(values, start(feature, node, window) + skipped, into, 0, into.length);
  }

  /** Whether the last value before a window's origin is a real reading, and not a filled gap. */
  public boolean isFresh(int feature, int node, int window) {
    return fresh[index(feature, node, window)];
  }
}
