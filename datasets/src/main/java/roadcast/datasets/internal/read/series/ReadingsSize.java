package roadcast.datasets.internal.read.series;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import roadcast.datasets.internal.support.HeapGuard;
import roadcast.datasets.internal.support.Require;
import roadcast.datasets.internal.support.Words;

/** The size of some readings, as a file states it. */
public record ReadingsSize(int steps, int nodes, int features) {
  private static final int MOST_STEPS = 100_000_000;
  public static final int MOST_NODES = 1_000_000;
  private static final int MOST_FEATURES = 100;

  /** What Java needs for a series, besides its numbers. */
  private static final int OVERHEAD = 80;

  public long readings() {
    return (long) steps * nodes * features;
  }

  /** Refuses a size that is empty or beyond the limits. */
  public ReadingsSize checked(String place) {
    String axes = "Give the axes in the order step, node, feature";
    Require.that(steps > 0 && nodes > 0 && features > 0, place, "it has no readings", "Give some");
    Require.that(steps <= MOST_STEPS, place, over(MOST_STEPS, "step"), "Give a part of it");
    Require.that(nodes <= MOST_NODES, place, over(MOST_NODES, "node"), axes);
    Require.that(features <= MOST_FEATURES, place, over(MOST_FEATURES, "feature"), axes);
    return this;
  }

  /** Makes room for each feature's [node][step], unless that is beyond the limits or the heap. */
  public List<float[][]> allocate(String place) {
    return make(
        place, () -> Stream.generate(() -> new float[nodes][steps]).limit(features).toList());
  }

  /** Makes readings of this size, unless that is beyond the limits or the heap. */
  public <T> T make(String place, Supplier<T> maker) {
    checked(place);
    return HeapGuard.allocate(bytes(), place, "its " + this, "Give a part of it", maker);
  }

  /** Refuses a size that is beyond the heap. */
  public void requireRoom(String place, String remedy) {
    HeapGuard.requireRoom(bytes(), place, "its " + this, remedy);
  }

  private long bytes() {
    return ((long) Float.BYTES * steps + OVERHEAD) * nodes * features;
  }

  private String over(int most, String thing) {
    return "its " + this + " are over the limit of " + Words.count(most, thing);
  }

  @Override
  public String toString() {
    return Words.count(steps, "step")
        + " x "
        + Words.count(nodes, "node")
        + (features == 1 ? "" : " x " + Words.count(features, "feature"));
  }
}
