package roadcast.datasets.internal.prepare;

import java.util.Objects;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * Readings as seasonal + trend + residual, from the past only.
 *
 * <p>The seasonal part is the daily profile. A step's trend is the mean of reading - seasonal over
 * the day that ends with that step, and its residual is what is left. The method follows <a
 * href="https://arxiv.org/abs/1902.00636">Asadi and Regan, 2019</a>.
 */
public final class Decomposition {
  private final Windows windows;
  private final int window;

  /** Both [feature][node][sample][step of the window]. */
  private final float[] trends;

  private final float[] residuals;

  private Decomposition(Windows windows, int window) {
    this.windows = windows;
    this.window = window;
    this.trends = new float[windows.features() * windows.nodes() * windows.size() * window];
    this.residuals = new float[trends.length];
  }

  /** The steps of history that are needed to decompose the last {@code window} steps. */
  public static int history(Timeline timeline, int window) {
    return window + trendSteps(timeline) - 1;
  }

  /** A day, but two steps at least: the mean of one would leave no residual. */
  private static int trendSteps(Timeline timeline) {
    return Math.max(2, timeline.slotsPerDay());
  }

  /** Refuses training data that does not cover every time of day. */
  public static void requireADay(Readings training) {
    Timeline timeline = training.timeline();
    Require.that(
        training.steps() >= timeline.slotsPerDay(),
        "split",
        "the training period covers "
            + Words.duration(timeline.interval().multipliedBy(training.steps()))
            + ", and a daily pattern needs a day ("
            + Words.count(timeline.slotsPerDay(), "step")
            + ")",
        "Give training a larger share of split or more readings, or do without a daily pattern,"
            + " as model.type=stgcn does");
  }

  /**
   * Decomposes the last steps of each history.
   *
   * @param windows with at least {@link #history} steps each
   * @param profile of the training part, for the same features and nodes
   */
  public static Decomposition of(Windows windows, DailyProfile profile, int window) {
    int history = history(windows.timeline(), window);
    if (window < 1 || windows.history() < history) {
      throw new IllegalArgumentException(
          "a window of " + window + " needs " + history + " steps, not " + windows.history());
    }
    Decomposition parts = new Decomposition(windows, window);
    int[][] slots = new int[windows.size()][history];
    for (int sample = 0; sample < slots.length; sample++) {
      for (int i = 0; i < history; i++) {
        slots[sample][i] = windows.timeline().slot((long) windows.origin(sample) - history + i);
      }
    }
    float[] values = new float[history];
    float[] seasonal = new float[windows.timeline().slotsPerDay()];
    for (int feature = 0; feature < windows.features(); feature++) {
      for (int node = 0; node < windows.nodes(); node++) {
        for (int slot = 0; slot < seasonal.length; slot++) {
          seasonal[slot] = profile.mean(feature, node, slot);
        }
        for (int sample = 0; sample < slots.length; sample++) {
          windows.copyLast(feature, node, sample, values);
          parts.split(values, seasonal, slots[sample], parts.index(feature, node, sample, window));
        }
      }
    }
    return parts;
  }

  /**
   * One node's residuals at every step, as [feature][step]; NaN where a reading is missing. In the
   * trend the profile stands in for those, and for the steps before the first.
   */
  public static float[][] residuals(Readings readings, DailyProfile profile, int node) {
    int[] only = {node};
    int steps = readings.steps();
    DailyProfile own = profile.select(only);
    int history = history(readings.timeline(), steps);
    Decomposition whole =
        of(Windows.cut(readings.select(only), new int[] {steps}, history, own, 0), own, steps);
    float[][] series = new float[readings.features().size()][];
    for (int feature = 0; feature < series.length; feature++) {
      float[] values = readings.series(feature, node);
      for (int step = 0; step < steps; step++) {
        if (!Float.isNaN(values[step])) {
          values[step] = whole.residual(feature, 0, 0, steps - step);
        }
      }
      series[feature] = values;
    }
    return series;
  }

  /** Decomposes one history, whose step i has the seasonal part {@code seasonal[slots[i]]}. */
  private void split(float[] values, float[] seasonal, int[] slots, int offset) {
    int before = values.length - window;
    double sum = 0;
    for (int i = 0; i < before; i++) {
      sum += values[i] - seasonal[slots[i]];
    }
    for (int i = 0; i < window; i++) {
      float deviation = values[before + i] - seasonal[slots[before + i]];
      sum += deviation;
      float trend = (float) (sum / (before + 1));
      trends[offset + i] = trend;
      residuals[offset + i] = deviation - trend;
      sum -= values[i] - seasonal[slots[i]];
    }
  }

  private int index(int feature, int node, int sample, int lag) {
    return ((feature * windows.nodes() + node) * windows.size() + sample) * window
        + Objects.checkIndex(window - lag, window);
  }

  /** Lag 1 is the last step before the origin, and lag {@code window} the oldest. */
  public float trend(int feature, int node, int sample, int lag) {
    return trends[index(feature, node, sample, lag)];
  }

  /** At the same lags as {@link #trend}. */
  public float residual(int feature, int node, int sample, int lag) {
    return residuals[index(feature, node, sample, lag)];
  }
}
