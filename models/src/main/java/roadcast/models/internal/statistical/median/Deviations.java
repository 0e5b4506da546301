package roadcast.models.internal.statistical.median;

import roadcast.models.internal.statistical.linear.Centre;

/** A node's readings less its profile, and summaries of those before an origin. */
final class Deviations {
  /** The traffic at a step counts as at least this share of the node's level. */
  private static final float QUIET = 0.1f;

  private final float[] usual;
  private final float level;

  /** NaN in a gap. */
  private final float[] observed;

  /** Carried into a gap for a while, and then 0. */
  private final float[] filled;

  /** Over the observed steps before each: their number, deviations and {@link #size sizes}. */
  private final int[] counts;

  private final double[] sums;
  private final double[] sizes;

  /** The profile may run on beyond the readings. */
  Deviations(float[] readings, float[] usual, float level, int carry) {
    this.usual = usual;
    this.level = level;
    observed = new float[readings.length];
    filled = new float[readings.length];
    counts = new int[readings.length + 1];
    sums = new double[readings.length + 1];
    sizes = new double[readings.length + 1];
    int last = -1;
    for (int step = 0; step < readings.length; step++) {
      observed[step] = readings[step] - usual[step];
      boolean real = !Float.isNaN(observed[step]);
      last = real ? step : last;
      filled[step] = last >= 0 && step - last <= carry ? observed[last] : 0;
      counts[step + 1] = counts[step] + (real ? 1 : 0);
      sums[step + 1] = sums[step] + (real ? observed[step] : 0);
      sizes[step + 1] = sizes[step] + (real ? size(step) : 0);
    }
  }

  /** The profile; before the first step, as at that step. */
  float usual(int step) {
    return usual[Math.max(0, step)];
  }

  /** What an effect that is proportional to the traffic is multiplied by at a step. */
  float size(int step) {
    return Math.abs(usual(step)) + QUIET * level;
  }

  float observed(int step) {
    return observed[step];
  }

  float filled(int step) {
    return step < 0 ? 0 : filled[step];
  }

  /** How many of the given number of steps before an origin were observed. */
  int count(int origin, int steps) {
    return counts[origin] - counts[Math.max(0, origin - steps)];
  }

  /** Their mean deviation, drawn towards 0 as by one more reading. */
  float mean(int origin, int steps) {
    return (float)
        ((sums[origin] - sums[Math.max(0, origin - steps)]) / (count(origin, steps) + 1));
  }

  /**
   * Likewise, as a share of the traffic. It stays within 1, since a faulty reading at night would
   * otherwise be multiplied by the day's traffic.
   */
  float meanShare(int origin, int steps) {
    int from = Math.max(0, origin - steps);
    double share = (sums[origin] - sums[from]) / (sizes[origin] - sizes[from] + level);
    return (float) Math.max(-1, Math.min(1, share));
  }

  /** The median of the last few deviations; 0 without any. */
  float median(int origin, int steps) {
    float[] values = new float[steps];
    int count = 0;
    for (int step = Math.max(0, origin - steps); step < origin; step++) {
      if (!Float.isNaN(observed[step])) {
        values[count++] = observed[step];
      }
    }
    return count == 0 ? 0 : Centre.MEDIAN.of(values, count);
  }
}
