package roadcast.models.internal.statistical.linear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.internal.AutoSwitch;

/**
 * What is usual at each node: its smoothed daily or weekly profile, and the range of its readings.
 */
public final class NodeBaseline {
  /** How far to either side of a time of day the profile is averaged, unless set. */
  public static final TimeSpan SMOOTHING = new TimeSpan(15, TimeSpan.Unit.MINUTES);

  private static final int WEEKDAYS = 7;

  /** Those of a day, or of a week. */
  private final int slots;

  /** [node][slot]. */
  private final float[] means;

  private final float[] lowest;
  private final float[] highest;

  private NodeBaseline(float[] means, float[] lowest, float[] highest) {
    this.slots = means.length / lowest.length;
    this.means = means;
    this.lowest = lowest;
    this.highest = highest;
  }

  /** The baseline of a part's training steps. */
  public static NodeBaseline of(FitContext context, TimeSpan smoothing, AutoSwitch weekly) {
    Readings training = context.training();
    int radius = smoothing.steps(training.timeline());
    if (!hasProfile(training)) {
      context.note(
          "The training period is shorter than two days, so each node's mean stands in for its"
              + " daily profile.");
    }
    NodeBaseline daily = of(training, context.profile(), radius);
    return hasProfile(training) && WeeklyPattern.wanted(weekly, context)
        ? daily.weekly(training, radius)
        : daily;
  }

  /** A node without readings keeps its daily profile. */
  private NodeBaseline weekly(Readings training, int radius) {
    int nodes = lowest.length;
    NodeBaseline weekly =
        new NodeBaseline(
            new float[Math.multiplyExact(means.length, WEEKDAYS)],
            new float[nodes],
            new float[nodes]);
    DayKinds calendar = new DayKinds(training.timeline(), training.steps(), date -> false);
    for (int node = 0; node < nodes; node++) {
      float[] series = training.series(0, node);
      ProfileFit fit = new ProfileFit(series, calendar, Centre.MEAN, radius).weekly();
      for (int slot = 0; slot < weekly.slots; slot++) {
        float mean = fit.at(slot / slots, slot % slots);
        weekly.means[node * weekly.slots + slot] =
            Float.isNaN(mean) ? means[node * slots + slot % slots] : mean;
      }
      weekly.bound(node, series);
    }
    return weekly;
  }

  /**
   * The baseline of some readings.
   *
   * @param radius how many slots to either side the triangular smoothing covers
   */
  public static NodeBaseline of(Readings training, DailyProfile profile, int radius) {
    int nodes = training.nodes().size();
    int slots = training.timeline().slotsPerDay();
    NodeBaseline baseline =
        new NodeBaseline(new float[nodes * slots], new float[nodes], new float[nodes]);
    for (int node = 0; node < nodes; node++) {
      if (hasProfile(training)) {
        baseline.smooth(profile, node, Math.min(radius, (slots - 1) / 2));
      } else {
        baseline.flatten(profile, node);
      }
      baseline.bound(node, training.series(0, node));
    }
    return baseline;
  }

  /** The profile of a single day is that day itself, and would leave nothing to model. */
  private static boolean hasProfile(Readings training) {
    return training.steps() >= 2 * training.timeline().slotsPerDay();
  }

  private void smooth(DailyProfile profile, int node, int radius) {
    for (int slot = 0; slot < slots; slot++) {
      double sum = 0;
      for (int shift = -radius; shift <= radius; shift++) {
        double weight = radius + 1 - Math.abs(shift);
        sum += weight * profile.mean(0, node, Math.floorMod(slot + shift, slots));
      }
      means[node * slots + slot] = (float) (sum / (radius + 1) / (radius + 1));
    }
  }

  private void flatten(DailyProfile profile, int node) {
    double sum = IntStream.range(0, slots).mapToDouble(slot -> profile.mean(0, node, slot)).sum();
    Arrays.fill(means, node * slots, (node + 1) * slots, (float) (sum / slots));
  }

  /** The range holds the profile too, which is all that a node without readings has. */
  private void bound(int node, float[] series) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (float[] values :
        List.of(series, Arrays.copyOfRange(means, node * slots, (node + 1) * slots))) {
      for (float value : values) {
        low = value < low ? value : low;
        high = value > high ? value : high;
      }
    }
    lowest[node] = low;
    highest[node] = high;
  }

  public static NodeBaseline load(ModelState state) {
    return new NodeBaseline(
        state.floats("profile"), state.floats("lowest"), state.floats("highest"));
  }

  public void save(ModelState state) {
    state.putFloats("profile", means).putFloats("lowest", lowest).putFloats("highest", highest);
  }

  /** The number of fitted values. */
  public long parameters() {
    return means.length;
  }

  /** A step's place in the profile: its time of day, or of week. */
  int slot(Timeline timeline, long step) {
    int day = timeline.slotsPerDay();
    return (slots > day ? timeline.weekday(step) * day : 0) + timeline.slot(step);
  }

  /** The place in the profile of each of the readings' steps. */
  public int[] slotsOf(Readings readings) {
    return IntStream.range(0, readings.steps())
        .map(step -> slot(readings.timeline(), step))
        .toArray();
  }

  /** Takes the profile from a node's values, which lie at the given slots, in place. */
  public void subtract(int node, int[] at, float[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] -= means[node * slots + at[i]];
    }
  }

  /**
   * Turns deviations into values, in place. Each is kept within the node's range, stretched to
   * reach the last reading.
   */
  void restore(int node, int[] at, float[] last, float[] values) {
    float low = lowest[node];
    float high = highest[node];
    for (int i = 0; i < values.length; i++) {
      float value = values[i] + means[node * slots + at[i]];
      values[i] =
          value < low
              ? Math.max(value, Math.min(low, last[i]))
              : value > high ? Math.min(value, Math.max(high, last[i])) : value;
    }
  }
}
