package roadcast.models.internal.partition.fuzzy;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;

/** The paper's figure 8: the DTW distances between nodes, cluster after cluster. */
public final class DtwMatrix {
  /** The cost grows with the square of this. */
  public static final int MOST_NODES = 1_000;

  private final List<Integer> nodes;

  /** Below the diagonal. */
  private final float[][] distances;

  /**
   * Of the first clusters' nodes, up to {@link #MOST_NODES}.
   *
   * @param clusters each node's own
   */
  public DtwMatrix(FuzzyDtwSpec spec, Readings training, List<Integer> clusters) {
    nodes =
        IntStream.range(0, clusters.size())
            .boxed()
            .sorted(Comparator.comparing(clusters::get))
            .limit(MOST_NODES)
            .toList();
    // The clustering has given these notes already.
    Distances all = ResidualDistances.of(training, spec, note -> {});
    distances = new float[nodes.size()][];
    for (int row = 0; row < distances.length; row++) {
      distances[row] = new float[row];
      for (int column = 0; column < row; column++) {
        distances[row][column] = (float) all.between(nodes.get(row), nodes.get(column));
      }
    }
  }

  /** The node of each row, and of each column. */
  public List<Integer> nodes() {
    return nodes;
  }

  /** NaN where the two have no window in common. */
  public float at(int row, int column) {
    return row == column ? 0 : distances[Math.max(row, column)][Math.min(row, column)];
  }
}
