package roadcast.models;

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
    return values[(node * windows + window) * horizon + step];
  }

  /** Sets one forecast. */
  public void set(int node, int window, int step, float value) {
    values[(node * windows + window) * horizon + step] = value;
  }
}
