package roadcast.models.internal.neural.inputs;

import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.FitContext;
import roadcast.models.internal.lookback.Distribution;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.Targets;
import roadcast.models.internal.neural.runtime.HostTensor;

/** Collects the three parts of {@link Targets}. A target that is never set counts as missing. */
final class TargetBuilder {
  /** How many times as much the median counts as each other quantile. */
  private static final float MEDIAN_WEIGHT = 4;

  private final HostTensor tensor;
  private final float[] values;
  private final int length;
  private final int horizon;
  private int observed;

  /** For an output of this shape. */
  TargetBuilder(Shape output) {
    tensor = new HostTensor(output.withSteps(3 * output.steps()));
    values = tensor.values();
    length = values.length / 3;
    horizon = output.channels();
  }

  /** Sets a row to a node's readings from an origin on, scaled and less an anchor. */
  void setRow(int row, FitContext context, int node, int origin, Scaler scaler, float anchor) {
    setHorizon(row * horizon, context, 0, node, origin, scaler, anchor, 1);
  }

  /** The same for any target, from a place on, with a weight for its errors. */
  void setHorizon(
      int first,
      FitContext context,
      int target,
      int node,
      int origin,
      Scaler scaler,
      float anchor,
      float weight) {
    context.readings().copy(target, node, origin, context.horizon(), values, first);
    for (int at = first; at < first + context.horizon(); at++) {
      set(at, scaler.scale(target, node, values[at]) - anchor, weight * scaler.unit(target, node));
    }
  }

  /** NaN is missing. */
  void set(int at, float truth, float unit) {
    boolean known = !Float.isNaN(truth);
    values[at] = known ? truth : 0;
    values[length + at] = known ? unit : 0;
    observed += known ? 1 : 0;
  }

  HostTensor finish() {
    float share = 1f / Math.max(1, observed);
    for (int at = 0; at < length; at++) {
      values[2 * length + at] = values[length + at] == 0 ? 0 : share;
    }
    return tensor;
  }

  /**
   * The labels of the pinball loss, for an output that has the horizon once for each of the {@link
   * Distribution#LEVELS}. At a level q, a forecast that is too low has the weight q, and one that
   * is too high 1 - q.
   */
  HostTensor finishQuantiles() {
    finish();
    int levels = Distribution.LEVELS.size();
    Shape shape = tensor.shape();
    HostTensor labels =
        new HostTensor(shape.withSteps(4 * shape.steps() / 3).withChannels(levels * horizon));
    float[] out = labels.values();
    int part = levels * length;
    for (int level = 0; level < levels; level++) {
      float q = Distribution.LEVELS.get(level).floatValue();
      // The weights sum to 2, so that the median alone would have the absolute error as its loss.
      float weight = 2 * (level == levels / 2 ? MEDIAN_WEIGHT : 1) / (MEDIAN_WEIGHT + levels - 1);
      for (int from = 0; from < length; from += horizon) {
        int to = from * levels + level * horizon;
        for (int step = 0; step < horizon; step++) {
          float share = weight * values[2 * length + from + step];
          out[to + step] = values[from + step];
          out[part + to + step] = values[length + from + step];
          out[2 * part + to + step] = q * share;
          out[3 * part + to + step] = (1 - 2 * q) * share;
        }
      }
    }
    return labels;
  }
}
