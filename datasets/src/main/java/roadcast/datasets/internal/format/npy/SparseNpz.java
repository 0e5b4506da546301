package roadcast.datasets.internal.format.npy;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import roadcast.datasets.internal.support.Require;

/** A matrix as scipy.sparse.save_npz writes it, in any of its formats. */
public final class SparseNpz {
  /** Receives what is stored. The values of a cell that comes again are to be added. */
  @FunctionalInterface
  public interface Entries {
    void add(int row, int column, double value);
  }

  private final Npz npz;
  private final List<String> keys;
  private final int rows;
  private final int columns;

  public SparseNpz(Npz npz) throws IOException {
    this.npz = npz;
    keys = npz.keys();
    double[] shape = numbers("shape");
    check(shape.length == 2);
    rows = index(shape[0], Integer.MAX_VALUE);
    columns = index(shape[1], Integer.MAX_VALUE);
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public void forEach(Entries entries) throws IOException {
    Entries checked =
        (row, column, value) -> entries.add(index(row, rows), index(column, columns), value);
    switch (npz.word("format")) {
      case "csr", "bsr" -> compressed(checked);
      case "csc" -> compressed((column, row, value) -> checked.add(row, column, value));
      case "coo" -> listed(checked);
      case "dia" -> diagonals(checked);
      default -> check(false);
    }
  }

  /** Each row's entries lie between two pointers. An entry is a number, or a block of them. */
  private void compressed(Entries entries) throws IOException {
    double[] pointers = numbers("indptr");
    double[] indices = numbers("indices");
    int[] rowOf = new int[indices.length];
    check(pointers.length > 0 && pointers[0] == 0 && pointers[pointers.length - 1] == rowOf.length);
    for (int row = 0; row + 1 < pointers.length; row++) {
      int end = index(pointers[row + 1], rowOf.length + 1);
      check(pointers[row] <= end);
      Arrays.fill(rowOf, (int) pointers[row], end, row);
    }
    visit(
        "data",
        data -> {
          check(data.size(0) == rowOf.length);
          return (entry, down, across, value) ->
              entries.add(
                  index((double) rowOf[entry] * data.size(1) + down, Integer.MAX_VALUE),
                  index(indices[entry] * data.size(2) + across, Integer.MAX_VALUE),
                  value);
        });
  }

  private void listed(Entries entries) throws IOException {
    double[] down = numbers("row");
    double[] across = numbers("col");
    double[] values = numbers("data");
    check(down.length == values.length && across.length == values.length);
    for (int i = 0; i < values.length; i++) {
      entries.add(index(down[i], rows), index(across[i], columns), values[i]);
    }
  }

  /** A diagonal is stored by column, with padding where it lies outside the matrix. */
  private void diagonals(Entries entries) throws IOException {
    double[] offsets = numbers("offsets");
    visit(
        "data",
        data -> {
          check(data.axes() == 2 && data.size(0) == offsets.length);
          return (diagonal, column, unused, value) -> {
            double row = column - offsets[diagonal];
            if (row >= 0 && row < rows && column < columns) {
              entries.add((int) row, column, value);
            }
          };
        });
  }

  private double[] numbers(String key) throws IOException {
    DoubleStream.Builder numbers = DoubleStream.builder();
    visit(
        key,
        array -> {
          check(array.axes() == 1);
          return (i, j, k, value) -> numbers.add(value);
        });
    return numbers.build().toArray();
  }

  private void visit(String key, Function<NumberArray, NumberArray.Visitor> visitor)
      throws IOException {
    check(keys.contains(key));
    npz.read(
        key,
        array -> {
          check(array.axes() <= 3);
          array.forEach(visitor.apply(array));
          return array;
        });
  }

  private int index(double value, int bound) {
    check(value >= 0 && value < bound && value == Math.rint(value));
    return (int) value;
  }

  private void check(boolean holds) {
    Require.that(
        holds,
        npz.name(),
        "it is a sparse matrix, but its arrays are not as SciPy writes them",
        "Save it again with scipy.sparse.save_npz, or save matrix.toarray() with numpy.save");
  }
}
