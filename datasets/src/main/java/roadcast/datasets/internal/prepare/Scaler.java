package roadcast.datasets.internal.prepare;

import java.util.ArrayList;
import java.util.List;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;

/** Maps each feature at each node to (value - offset) / unit, fitted on the training steps. */
public final class Scaler {
  private final int nodes;

  /** Both [feature][node]. */
  private final float[] offsets;

  private final float[] units;

  public Scaler(int nodes, float[] offsets, float[] units) {
    this.nodes = nodes;
    this.offsets = offsets.clone();
    this.units = units.clone();
  }

  /** An offset and a unit, from a node's own readings and those of all nodes. */
  @FunctionalInterface
  private interface Rule {
    Range choose(Moments own, Moments all);
  }

  private record Range(double offset, double unit) {}

  /** Scales by each feature's mean and standard deviation. */
  public static Scaler standard(Readings training, DailyProfile profile) {
    return fit(training, profile, (own, all) -> new Range(all.mean(), all.deviation()));
  }

  /**
   * Scales by each node's mean and deviation. One that hardly varies takes the deviation of all.
   */
  public static Scaler perNode(Readings training, DailyProfile profile) {
    return fit(
        training,
        profile,
        (own, all) ->
            new Range(
                own.mean(),
                own.deviation() > 1e-3 * all.deviation() ? own.deviation() : all.deviation()));
  }

  /** Each feature's range becomes 0 to 1. */
  public static Scaler minMax(Readings training, DailyProfile profile) {
    return fit(training, profile, (own, all) -> new Range(all.least, all.most - all.least));
  }

  public static Scaler none(Readings training, DailyProfile profile) {
    return fit(training, profile, (own, all) -> new Range(0, 1));
  }

  private static Scaler fit(Readings training, DailyProfile profile, Rule rule) {
    int nodes = training.nodes().size();
    float[] offsets = new float[training.features().size() * nodes];
    float[] units = new float[offsets.length];
    for (int feature = 0; feature < training.features().size(); feature++) {
      Moments all = new Moments();
      List<Moments> each = new ArrayList<>();
      for (int node = 0; node < nodes; node++) {
        Moments own = new Moments();
        for (float value : training.series(feature, node)) {
          own.add(value);
          all.add(value);
        }
        each.add(own);
      }
      boolean noReadings = all.count == 0;
      for (int node = 0; node < nodes; node++) {
        // A node without readings is shown its profile, so that is what must be scaled.
        boolean unread = each.get(node).count == 0;
        for (int slot = 0; unread && slot < training.timeline().slotsPerDay(); slot++) {
          each.get(node).add(profile.mean(feature, node, slot));
        }
        Range range = rule.choose(each.get(node), noReadings ? each.get(node) : all);
        offsets[feature * nodes + node] = (float) range.offset();
        units[feature * nodes + node] = range.unit() > 0 ? (float) range.unit() : 1;
      }
    }
    return new Scaler(nodes, offsets, units);
  }

  public float scale(int feature, int node, float value) {
    return (value - offsets[feature * nodes + node]) / units[feature * nodes + node];
  }

  /** The data's units in one scaled unit. */
  public float unit(int feature, int node) {
    return units[feature * nodes + node];
  }

  /** The same for the target. */
  public float targetUnit(int node) {
    return units[node];
  }

  /** A scaled target, back in the data's units. */
  public float restoreTarget(int node, float scaled) {
    return scaled * units[node] + offsets[node];
  }

  /** The same for any feature. */
  public float restore(int feature, int node, float scaled) {
    return scaled * units[feature * nodes + node] + offsets[feature * nodes + node];
  }

  /** A copy, as [feature][node]. */
  public float[] offsets() {
    return offsets.clone();
  }

  /** A copy, as [feature][node]. */
  public float[] units() {
    return units.clone();
  }

  /** Sums about the first observed value, so that a constant series has no deviation at all. */
  private static final class Moments {
    private long count;
    private double first;
    private double sum;
    private double squares;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;

    void add(float value) {
      if (Float.isNaN(value)) {
        return;
      }
      if (count++ == 0) {
        first = value;
      }
      sum += value - first;
      squares += (value - first) * (value - first);
      least = Math.min(least, value);
      most = Math.max(most, value);
    }

    double mean() {
      return first + sum / count;
    }

    double deviation() {
      return Math.sqrt(Math.max(0, squares / count - (sum / count) * (sum / count)));
    }
  }
}
