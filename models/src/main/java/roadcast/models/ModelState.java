package roadcast.models;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import roadcast.datasets.BadInputException;

/**
 * What a forecaster stores: arrays of numbers, by name. Loading them executes nothing.
 *
 * <p>Arrays are kept and returned without copying.
 */
public final class ModelState {
  private final SortedMap<String, float[]> floats = new TreeMap<>();
  private final SortedMap<String, double[]> doubles = new TreeMap<>();
  private final SortedMap<String, int[]> ints = new TreeMap<>();

  /** Makes an empty state. */
  public ModelState() {}

  /** Stores floats. */
  public ModelState putFloats(String name, float... values) {
    floats.put(name, values);
    return this;
  }

  /** Stores doubles. */
  public ModelState putDoubles(String name, double... values) {
    doubles.put(name, values);
    return this;
  }

  /** Stores integers. */
  public ModelState putInts(String name, int... values) {
    ints.put(name, values);
    return this;
  }

  /** The floats of that name. */
  public float[] floats(String name) {
    return find(floats, name);
  }

  /** The doubles of that name. */
  public double[] doubles(String name) {
    return find(doubles, name);
  }

  /** The integers of that name. */
  public int[] ints(String name) {
    return find(ints, name);
  }

  /** The names of the float arrays, sorted. */
  public List<String> floatNames() {
    return List.copyOf(floats.keySet());
  }

  /** The names of the double arrays, sorted. */
  public List<String> doubleNames() {
    return List.copyOf(doubles.keySet());
  }

  /** The names of the integer arrays, sorted. */
  public List<String> intNames() {
    return List.copyOf(ints.keySet());
  }

  private static <T> T find(Map<String, T> arrays, String name) {
    T values = arrays.get(name);
    if (values == null) {
      throw new BadInputException(
          "stored model", "it has no array '" + name + "'", "Train the run again");
    }
    return values;
  }
}
