package roadcast.models.internal.partition.scsc;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.models.internal.linalg.Vectors;
import roadcast.models.internal.statistical.linear.NodeBaseline;

/**
 * The covariances of the nodes' deviations from their daily profiles. Each is computed when it is
 * first needed, over the steps at which both nodes have a value.
 */
final class Covariances {
  /** Whether the deviations themselves are used, or their changes. */
  enum Form {
    DIFFERENCED,
    UNDIFFERENCED
  }

  /** Its multiples spread evenly around a circle, however many there are. */
  private static final double GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

  /** [node][step], less its mean, and 0 in a gap. */
  private final float[][] series;

  private final BitSet[] observed;

  /** [node][other node], by lag; filled on demand. */
  private final List<Map<Integer, float[]>> known;

  private final int lags;

  /** Prepares the covariances at lags 0 to {@code lags}. */
  Covariances(Readings training, Form form, int lags) {
    int nodes = training.nodes().size();
    NodeBaseline baseline = NodeBaseline.of(training, DailyProfile.of(training), 0);
    int[] slots = baseline.slotsOf(training);
    this.lags = lags;
    this.series = new float[nodes][];
    this.observed = new BitSet[nodes];
    this.known = Stream.<Map<Integer, float[]>>generate(HashMap::new).limit(nodes).toList();
    for (int node = 0; node < nodes; node++) {
      float[] values = training.series(0, node);
      baseline.subtract(node, slots, values);
      for (int step = values.length - 1; step >= 0 && form == Form.DIFFERENCED; step--) {
        values[step] -= step == 0 ? Float.NaN : values[step - 1];
      }
      observed[node] = centre(values);
      series[node] = values;
    }
  }

  private Covariances(float[][] series, BitSet[] observed) {
    this.lags = 0;
    this.series = series;
    this.observed = observed;
    this.known = Stream.<Map<Integer, float[]>>generate(HashMap::new).limit(series.length).toList();
  }

  /**
   * Those of independent nodes, at lag 0. Each series is rotated in time by an amount of its own,
   * so it keeps its variance and its gaps, and any covariance that is left is chance.
   */
  Covariances independent() {
    float[][] rotated = new float[series.length][];
    BitSet[] seen = new BitSet[series.length];
    for (int node = 0; node < series.length; node++) {
      int steps = series[node].length;
      int shift = (int) ((node * GOLDEN_SECTION) % 1 * steps);
      rotated[node] = new float[steps];
      seen[node] = new BitSet(steps);
      for (int step = 0; step < steps; step++) {
        rotated[node][step] = series[node][(step + shift) % steps];
        seen[node].set(step, observed[node].get((step + shift) % steps));
      }
    }
    return new Covariances(rotated, seen);
  }

  private static BitSet centre(float[] values) {
    BitSet observed = new BitSet(values.length);
    float mean = (float) Vectors.nanMean(values);
    for (int step = 0; step < values.length; step++) {
      observed.set(step, !Float.isNaN(values[step]));
      values[step] = Float.isNaN(values[step]) ? 0 : values[step] - mean;
    }
    return observed;
  }

  /** [lag][i][j]: the covariance of the i-th node with the j-th, {@code lag} steps earlier. */
  double[][][] among(int[] nodes) {
    double[][][] matrices = new double[lags + 1][nodes.length][nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      for (int j = 0; j <= i; j++) {
        float[] pair = pair(nodes[i], nodes[j]);
        for (int lag = 0; lag <= lags; lag++) {
          matrices[lag][i][j] = pair[lags + lag];
          matrices[lag][j][i] = pair[lags - lag];
        }
      }
    }
    return matrices;
  }

  /** At each lag from -lags to lags. */
  private float[] pair(int a, int b) {
    float[] pair = known.get(a).get(b);
    if (pair == null) {
      pair = new float[2 * lags + 1];
      for (int lag = -lags; lag <= lags; lag++) {
        pair[lags + lag] = lag < 0 ? covariance(b, a, -lag) : covariance(a, b, lag);
      }
      known.get(a).put(b, pair);
    }
    return pair;
  }

  private float covariance(int later, int earlier, int lag) {
    BitSet both = observed[later].get(lag, Math.max(lag, series[later].length));
    both.and(observed[earlier]);
    return dot(series[later], series[earlier], lag) / Math.max(1, both.cardinality());
  }

  /** Four sums, since each addition to one must wait for the last. */
  private static float dot(float[] later, float[] earlier, int lag) {
    int length = later.length - lag;
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      a += later[lag + i] * earlier[i];
      b += later[lag + i + 1] * earlier[i + 1];
      c += later[lag + i + 2] * earlier[i + 2];
      d += later[lag + i + 3] * earlier[i + 3];
    }
    for (; i < length; i++) {
      a += later[lag + i] * earlier[i];
    }
    return a + b + c + d;
  }
}
