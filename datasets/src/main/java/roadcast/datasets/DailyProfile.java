package roadcast.datasets;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import roadcast.datasets.internal.prepare.SlotMeans;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/**
 * Each node's mean reading by time of day.
 *
 * <p>It is never NaN. A time of day without readings takes the node's mean, a node without readings
 * takes the road network's profile, and a feature without any is 0.
 */
public final class DailyProfile {
  private final int features;
  private final int nodes;
  private final int slots;

  /** [feature][node][slot]. */
  private final float[] means;

  private DailyProfile(int features, int nodes, float[] means) {
    this.features = features;
    this.nodes = nodes;
    this.slots = means.length / (features * nodes);
    this.means = means;
  }

  /** The profile of all the given readings. */
  public static DailyProfile of(Readings readings) {
    int features = readings.features().size();
    int nodes = readings.nodes().size();
    int slots = readings.timeline().slotsPerDay();
    int[] slotOf = IntStream.range(0, readings.steps()).map(readings.timeline()::slot).toArray();
    float[] means = new float[Math.multiplyExact(features * nodes, slots)];
    float[] series = new float[readings.steps()];
    for (int feature = 0; feature < features; feature++) {
      SlotMeans network = new SlotMeans(slots);
      List<Integer> unobserved = new ArrayList<>();
      for (int node = 0; node < nodes; node++) {
        readings.copy(feature, node, 0, series.length, series, 0);
        SlotMeans own = new SlotMeans(slots);
        own.add(series, slotOf);
        network.add(own);
        if (own.isEmpty()) {
          unobserved.add(node);
        }
        own.writeTo(means, (feature * nodes + node) * slots);
      }
      for (int node : unobserved) {
        network.writeTo(means, (feature * nodes + node) * slots);
      }
    }
    return new DailyProfile(features, nodes, means);
  }

  /** Restores a profile from {@link #toArray()}. */
  public static DailyProfile of(int features, int nodes, float[] means) {
    Require.that(
        features > 0
            && nodes > 0
            && means.length > 0
            && means.length % ((long) features * nodes) == 0,
        "daily profile",
        "its "
            + Words.count(means.length, "mean")
            + " do not fit "
            + Words.count(features, "feature")
            + " at "
            + Words.count(nodes, "node"),
        "Give the array that toArray made, with the same features and nodes");
    return new DailyProfile(features, nodes, means.clone());
  }

  /** The mean at a {@linkplain Timeline#slot slot}. */
  public float mean(int feature, int node, int slot) {
    return means[start(feature, node) + Objects.checkIndex(slot, slots)];
  }

  /** The profile of the given nodes, in the given order. */
  public DailyProfile select(int[] chosen) {
    float[] picked = new float[features * chosen.length * slots];
    for (int feature = 0; feature < features; feature++) {
      for (int i = 0; i < chosen.length; i++) {
        int from = start(feature, chosen[i]);
        System.arraycopy(means, from, picked, (feature * chosen.length + i) * slots, slots);
      }
    }
    return new DailyProfile(features, chosen.length, picked);
  }

  /** The profile of {@link Readings#withTarget} of its readings. */
  public DailyProfile withTarget(int feature) {
    if (feature == 0) {
      return this;
    }
    float[] moved = means.clone();
    System.arraycopy(means, start(feature, 0), moved, 0, nodes * slots);
    System.arraycopy(means, 0, moved, nodes * slots, start(feature, 0));
    return new DailyProfile(features, nodes, moved);
  }

  /** A copy of the means, as [feature][node][slot]. */
  public float[] toArray() {
    return means.clone();
  }

  private int start(int feature, int node) {
    return (feature * nodes + Objects.checkIndex(node, nodes)) * slots;
  }
}
