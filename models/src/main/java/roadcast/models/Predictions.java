package roadcast.models;

import java.util.Objects;

/** Forecasts by node, window and step. Step 0 is at the window's origin. */
public final class Predictions {
  private final int nodes;
  private final int windows;
  private final int horizon;

  /** [node][window][step]. */
  private final float[] values;

  /** Makes forecasts that are all 0. */
  public Predictions(int nodes, int windows, int horizon) {
    this.nodes = nodes;
    this.windows = windows;
    this.horizon = horizon;
    this.values = new float[Math.toIntExact((long) nodes * windows * horizon)];
  }

  /** The number of nodes. */
  public int nodes() {
    return nodes;
  }

  /** The number of windows. */
  public int windows() {
    return windows;
  }

  /** The number of steps. */
  public int horizon() {
    return horizon;
  }

  /** One forecast. */
  public float get(int node, int window, int step) {
    return values[index(node, window, step)];
  }

  /** Sets one forecast. */
  public void set(int node, int window, int step, float value) {
    values[index(node, window, step)] = value;
  }

  /** A window or a step out of range would otherwise be taken for another's. */
  private int index(int node, int window, int step) {
    int row = node * windows + Objects.checkIndex(window, windows);
    return row * horizon + Objects.checkIndex(step, horizon);
  }
}
