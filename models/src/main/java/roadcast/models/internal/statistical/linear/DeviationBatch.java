package roadcast.models.internal.statistical.linear;

import java.util.Arrays;
import roadcast.datasets.Windows;
import roadcast.models.Predictions;

/**
 * Windows and their predictions, as deviations from a baseline. Values travel in rows with one
 * entry per window, so that the arithmetic on them is vectorised.
 */
public final class DeviationBatch {
  private final NodeBaseline baseline;
  private final Windows windows;
  private final Predictions into;

  /** [history + step][window], where the history's steps are negative. */
  private final int[][] slots;

  /** [node][window]. */
  private final float[][] last;

  public DeviationBatch(NodeBaseline baseline, Windows windows, Predictions into) {
    this.baseline = baseline;
    this.windows = windows;
    this.into = into;
    this.slots = new int[windows.history() + into.horizon()][windows.size()];
    for (int row = 0; row < slots.length; row++) {
      for (int window = 0; window < windows.size(); window++) {
        long step = (long) windows.origin(window) + row - windows.history();
        slots[row][window] = baseline.slot(windows.timeline(), step);
      }
    }
    this.last = rows(windows.nodes());
    for (int node = 0; node < last.length; node++) {
      copy(node, 1, last[node]);
    }
  }

  /** Zeros, as [count][window]. */
  public float[][] rows(int count) {
    float[][] rows = new float[count][];
    Arrays.setAll(rows, row -> new float[windows.size()]);
    return rows;
  }

  /** A node's last readings, which the caller must not change. */
  public float[] last(int node) {
    return last[node];
  }

  /** Fills a row with a node's deviations at a lag, from 1. */
  public void read(int node, int lag, float[] row) {
    copy(node, lag, row);
    baseline.subtract(node, slots[windows.history() - lag], row);
  }

  /** Turns a row of deviations into forecasts, in place, and stores them. */
  public void write(int node, int step, float[] row) {
    baseline.restore(node, slots[windows.history() + step], last[node], row);
    for (int window = 0; window < row.length; window++) {
      into.set(node, window, step, row[window]);
    }
  }

  private void copy(int node, int lag, float[] row) {
    for (int window = 0; window < row.length; window++) {
      row[window] = windows.value(0, node, window, lag);
    }
  }
}
