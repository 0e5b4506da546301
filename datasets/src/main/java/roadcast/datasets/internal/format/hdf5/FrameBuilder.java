package roadcast.datasets.internal.format.hdf5;

import static java.util.Objects.requireNonNull;

import io.jhdf.api.Dataset;
import java.lang.reflect.Array;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import roadcast.datasets.BadInputException;
import roadcast.datasets.internal.support.Words;

/** Gathers a frame's columns, which pandas stores in blocks of one type each. */
final class FrameBuilder {
  /** The bytes in a slice, roughly. A dataset is read in slices, so that it is never held twice. */
  private static final long SLICE = 8 << 20;

  private final PandasNode frame;
  private final List<String> columns;
  private final int rows;
  private final float[][] values;
  private final Map<String, float[]> byName = new HashMap<>();
  private final Set<String> filled = new HashSet<>();

  FrameBuilder(PandasNode frame, List<String> columns, int rows, PandasFile.Allocator allocator) {
    this.frame = frame;
    this.columns = columns;
    this.rows = rows;
    values = allocator.allocate(rows, columns.size());
    for (int column = 0; column < values.length; column++) {
      if (byName.put(columns.get(column), values[column]) != null) {
        throw new BadInputException(
            frame.file(),
            "two columns are named " + Words.quote(columns.get(column)),
            "Give each node its own name");
      }
    }
  }

  /** Hands over a dataset in slices of whole rows, each with the number of its first. */
  void forEachSlice(Dataset dataset, ObjIntConsumer<Object> visitor) {
    int[] shape = dataset.getDimensions();
    if (shape[0] != rows) {
      throw frame.notWide("its values and its index differ in length");
    }
    int most = (int) Math.max(1, SLICE / Math.max(1, dataset.getSizeInBytes() / rows));
    long[] offset = new long[shape.length];
    for (long first = 0; first < rows; first += most) {
      offset[0] = first;
      int[] size = shape.clone();
      size[0] = (int) Math.min(most, rows - first);
      visitor.accept(dataset.getData(offset, size), (int) first);
    }
  }

  /**
   * Takes some rows of a block.
   *
   * @param slice [row][column] of any type of number, or [row] for one column
   */
  void add(List<String> names, Object slice, int firstRow) {
    boolean flat = !slice.getClass().getComponentType().isArray();
    Object sample = flat ? slice : Array.get(slice, 0);
    if (!(Array.get(sample, 0) instanceof Number)) {
      throw notNumbers(names);
    }
    if (names.size() != (flat ? 1 : Array.getLength(sample))) {
      throw frame.notWide("its values and its columns differ in number");
    }
    float[][] into = names.stream().map(n -> requireNonNull(byName.get(n))).toArray(float[][]::new);
    int count = Array.getLength(slice);
    // A column at a time, as a row would touch a page of each.
    for (int column = 0; column < into.length; column++) {
      for (int row = 0; row < count; row++) {
        into[column][firstRow + row] =
            flat ? number(slice, row) : number(((Object[]) slice)[row], column);
      }
    }
    filled.addAll(names);
  }

  private static float number(Object array, int index) {
    if (array instanceof double[] doubles) {
      return (float) doubles[index];
    }
    return array instanceof float[] floats
        ? floats[index]
        : ((Number) Array.get(array, index)).floatValue();
  }

  BadInputException notNumbers(List<String> names) {
    return frame.notWide("the values under " + Words.some(names) + " are not plain numbers");
  }

  PandasFrame build(Optional<PandasFrame.Index> index) {
    if (filled.size() != columns.size()) {
      throw frame.notWide("some of its columns have no values");
    }
    return new PandasFrame(columns, values, index);
  }
}
