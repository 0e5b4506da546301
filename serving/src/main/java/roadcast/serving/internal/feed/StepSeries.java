package roadcast.serving.internal.feed;

import java.nio.FloatBuffer;
import java.util.Arrays;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.datasets.internal.support.Words;

/** The latest steps of some series, in arrays that never grow. A step without a value is NaN. */
final class StepSeries {
  private final float[][] values;
  private final int keep;
  private final int capacity;

  /** The step at index 0. */
  private long base;

  private boolean placed;

  StepSeries(int series, int keep) {
    this.keep = keep;
    // The spare room spreads the cost of moving the values over many steps.
    capacity = keep + keep / 32 + 2;
    values =
        HeapGuard.allocate(
            (long) Float.BYTES * series * capacity,
            "the history",
            Words.count(series, "node") + " by " + Words.count(keep, "step"),
            "Serve a model that reads less",
            () -> new float[series][capacity]);
    clear();
  }

  void clear() {
    Arrays.stream(values).forEach(own -> Arrays.fill(own, Float.NaN));
    placed = false;
  }

  /** Makes room up to a step, and keeps the steps before it. */
  void reach(long step) {
    if (!placed || step >= base + capacity) {
      int shift = placed ? (int) Math.min(capacity, step - keep - base) : 0;
      for (float[] own : values) {
        System.arraycopy(own, shift, own, 0, capacity - shift);
        Arrays.fill(own, capacity - shift, capacity, Float.NaN);
      }
      base = step - keep;
      placed = true;
    }
  }

  /** The first step that it has room for, as {@link #end} follows the last. */
  long start() {
    return base;
  }

  long end() {
    return base + capacity;
  }

  float get(int series, long step) {
    return step < base || step >= end() ? Float.NaN : values[series][(int) (step - base)];
  }

  void set(int series, long step, float value) {
    if (step >= base && step < end()) {
      values[series][(int) (step - base)] = value;
    }
  }

  /** Shares the values of some steps that it has room for. */
  FloatBuffer view(int series, long from, int steps) {
    return FloatBuffer.wrap(values[series], (int) (from - base), steps).slice();
  }
}
