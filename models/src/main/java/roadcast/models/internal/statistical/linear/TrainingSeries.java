package roadcast.models.internal.statistical.linear;

import java.util.stream.IntStream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.models.FitContext;

/**
 * A part's training steps, node by node. A model's inputs have their gaps filled, as they will at
 * forecast time; only what was observed is a target.
 */
public final class TrainingSeries {
  private final Readings training;
  private final DailyProfile profile;
  private final NodeBaseline baseline;
  private final int[] slots;
  private final int carry;

  public TrainingSeries(FitContext context, ProfileSpec spec) {
    training = context.training();
    profile = context.profile();
    carry = context.carry();
    baseline = NodeBaseline.of(context, spec.smoothing(), spec.weekly());
    slots = baseline.slotsOf(training);
  }

  public Readings readings() {
    return training;
  }

  public NodeBaseline baseline() {
    return baseline;
  }

  /** A node's readings, with gaps filled. */
  public float[] filled(int node) {
    // FitContext.windows would copy every node and feature at once.
    int[] one = {node};
    int steps = training.steps();

    Windows whole =
        Windows.cut(training.select(one), new int[] {steps}, steps, profile.select(one), carry);
    float[] values = new float[steps];
    whole.copyLast(0, 0, 0, values);
    return values;
  }

  /** A node's filled readings less its profile. */
  public float[] deviations(int node) {
    float[] values = filled(node);
    baseline.subtract(node, slots, values);
    return values;
  }

  /** The steps, from {@code first} on, at which a node was observed. */
  public int[] observed(int node, int first) {
    float[] values = training.series(0, node);
    return IntStream.range(first, values.length).filter(t -> !Float.isNaN(values[t])).toArray();
  }
}
