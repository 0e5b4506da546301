package roadcast.datasets;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Immutable series of one or more features at named nodes, on a regular timeline.
 *
 * <p>A missing reading is NaN. Feature 0 is the target. Slices share their values with the whole.
 */
public final class Readings {
  private final Timeline timeline;
  private final List<String> nodes;
  private final List<String> features;
  private final int first;
  private final int steps;

  /** [feature][node], each indexed by first + step. */
  private final FloatBuffer[][] series;

  private Readings(
      Timeline timeline,
      List<String> nodes,
      List<String> features,
      FloatBuffer[][] series,
      int first,
      int steps) {
    this.timeline = timeline;
    this.nodes = List.copyOf(nodes);
    this.features = List.copyOf(features);
    this.series = series;
    this.first = first;
    this.steps = steps;
  }

  /**
   * Copies readings of one feature, named "value", from a table.
   *
   * @param values [step][node], NaN where a reading is missing
   */
  public static Readings of(Timeline timeline, List<String> nodes, float[][] values) {
    float[][] byNode = new float[nodes.size()][values.length];
    for (int step = 0; step < values.length; step++) {
      if (values[step].length != nodes.size()) {
        throw new BadInputException(
            "values[" + step + "]",
            "it has " + values[step].length + " values for " + nodes.size() + " nodes",
            "Give one value per node, and NaN where a reading is missing");
      }
      for (int node = 0; node < byNode.length; node++) {
        if (Float.isInfinite(values[step][node])) {
          throw new BadInputException(
              "values[" + step + "][" + node + "]",
              "it is infinite",
              "Give NaN where a reading is missing");
        }
        byNode[node][step] = values[step][node];
      }
    }
    FloatBuffer[] series = Arrays.stream(byNode).map(FloatBuffer::wrap).toArray(FloatBuffer[]::new);
    return wrap(timeline, nodes, List.of("value"), new FloatBuffer[][] {series});
  }

  /**
   * Wraps series without copying them; the caller must not change them afterwards.
   *
   * @param series [feature][node], each holding its steps from index 0 to its limit; each value is
   *     finite, or NaN where a reading is missing
   */
  public static Readings wrap(
      Timeline timeline, List<String> nodes, List<String> features, FloatBuffer[][] series) {
    if (nodes.isEmpty() || features.isEmpty()) {
      throw new BadInputException("readings", "they have no nodes or no features", "Name some");
    }
    Set<String> seen = new HashSet<>();
    for (String node : nodes) {
      if (!seen.add(node)) {
        throw new BadInputException(
            "readings", "two nodes are named '" + node + "'", "Give each node its own name");
      }
    }
    if (series.length != features.size()
        || Arrays.stream(series).anyMatch(feature -> feature.length != nodes.size())
        || Arrays.stream(series)
            .flatMap(Arrays::stream)
            .anyMatch(one -> one.limit() != series[0][0].limit())) {
      throw new BadInputException(
          "readings",
          "their series do not match their names, or differ in length",
          "Give one series per feature and node, all equally long");
    }
    return new Readings(timeline, nodes, features, series, 0, series[0][0].limit());
  }

  /** The time of each step. */
  public Timeline timeline() {
    return timeline;
  }

  /** The nodes' names. */
  public List<String> nodes() {
    return nodes;
  }

  /** The features' names; the first is the target. */
  public List<String> features() {
    return features;
  }

  /** The number of steps. */
  public int steps() {
    return steps;
  }

  /** One reading, or NaN. */
  public float value(int feature, int node, int step) {
    return series[feature][node].get(first + Objects.checkIndex(step, steps));
  }

  /** Copies {@code length} readings, from step {@code from} on, to {@code into[offset]}. */
  public void copy(int feature, int node, int from, int length, float[] into, int offset) {
    Objects.checkFromIndexSize(from, length, steps);
    series[feature][node].get(first + from, into, offset, length);
  }

  /** A copy of one whole series. */
  public float[] series(int feature, int node) {
    float[] values = new float[steps];
    copy(feature, node, 0, steps, values, 0);
    return values;
  }

  /** The steps from {@code from} up to, but without, {@code to}. */
  public Readings slice(int from, int to) {
    Objects.checkFromToIndex(from, to, steps);
    return new Readings(timeline.from(from), nodes, features, series, first + from, to - from);
  }

  /** The same series under other names, of which each node needs its own. */
  public Readings withNodes(List<String> names) {
    Readings checked = wrap(timeline, names, features, series);
    return new Readings(timeline, checked.nodes, features, series, first, steps);
  }

  /** The same series with another feature first, as the target. The rest keep their order. */
  public Readings withTarget(int feature) {
    List<String> names = new ArrayList<>(features);
    List<FloatBuffer[]> moved = new ArrayList<>(Arrays.asList(series));
    names.add(0, names.remove(feature));
    moved.add(0, moved.remove(feature));
    return new Readings(timeline, nodes, names, moved.toArray(FloatBuffer[][]::new), first, steps);
  }

  /** The given nodes, in the given order. */
  public Readings select(int[] chosen) {
    FloatBuffer[][] picked = new FloatBuffer[series.length][chosen.length];
    for (int feature = 0; feature < series.length; feature++) {
      for (int i = 0; i < chosen.length; i++) {
        picked[feature][i] = series[feature][chosen[i]];
      }
    }
    List<String> names = Arrays.stream(chosen).mapToObj(nodes::get).toList();
    return new Readings(timeline, names, features, picked, first, steps);
  }
}
