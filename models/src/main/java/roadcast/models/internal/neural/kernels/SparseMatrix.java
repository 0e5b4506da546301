package roadcast.models.internal.neural.kernels;

import java.util.function.IntToDoubleFunction;
import roadcast.datasets.RoadGraph;
import roadcast.models.ModelState;

/** A square matrix in compressed sparse rows. */
public final class SparseMatrix {
  final int[] rowStart;
  final int[] columns;
  final float[] values;

  private SparseMatrix(int[] rowStart, int[] columns, float[] values) {
    this.rowStart = rowStart;
    this.columns = columns;
    this.values = values;
  }

  /** The value of an edge's entry. */
  @FunctionalInterface
  public interface Entry {
    double value(int from, int to, float weight);
  }

  /** The matrix with a diagonal, and an entry for each edge of a graph. */
  public static SparseMatrix of(RoadGraph graph, IntToDoubleFunction diagonal, Entry entry) {
    int[] rowStart = new int[graph.nodes() + 1];
    int[] columns = new int[graph.nodes() + graph.edges()];
    float[] values = new float[columns.length];
    int at = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      columns[at] = node;
      values[at++] = (float) diagonal.applyAsDouble(node);
      for (int edge = graph.firstEdge(node); edge < graph.firstEdge(node + 1); edge++) {
        columns[at] = graph.target(edge);
        values[at++] = (float) entry.value(node, graph.target(edge), graph.weight(edge));
      }
      rowStart[node + 1] = at;
    }
    return new SparseMatrix(rowStart, columns, values);
  }

  public static SparseMatrix load(ModelState state, String name) {
    return new SparseMatrix(
        state.ints(name + ".rows"), state.ints(name + ".columns"), state.floats(name + ".values"));
  }

  public void save(ModelState state, String name) {
    state
        .putInts(name + ".rows", rowStart)
        .putInts(name + ".columns", columns)
        .putFloats(name + ".values", values);
  }

  public int size() {
    return rowStart.length - 1;
  }

  /** The product with a vector. */
  public double[] times(double[] vector) {
    double[] product = new double[size()];
    for (int row = 0; row < product.length; row++) {
      for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
        product[row] += values[at] * vector[columns[at]];
      }
    }
    return product;
  }

  /** All entries, row by row. */
  public float[] dense() {
    float[] dense = new float[Math.multiplyExact(size(), size())];
    for (int row = 0; row < size(); row++) {
      for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
        dense[row * size() + columns[at]] = values[at];
      }
    }
    return dense;
  }

  SparseMatrix transpose() {
    int[] start = new int[rowStart.length];
    for (int column : columns) {
      start[column + 1]++;
    }
    for (int row = 0; row < size(); row++) {
      start[row + 1] += start[row];
    }
    int[] next = start.clone();
    SparseMatrix flipped =
        new SparseMatrix(start, new int[columns.length], new float[values.length]);
    for (int row = 0; row < size(); row++) {
      for (int at = rowStart[row]; at < rowStart[row + 1]; at++) {
        int to = next[columns[at]]++;
        flipped.columns[to] = row;
        flipped.values[to] = values[at];
      }
    }
    return flipped;
  }
}
