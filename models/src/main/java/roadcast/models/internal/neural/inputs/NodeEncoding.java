package roadcast.models.internal.neural.inputs;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.FitContext;
import roadcast.models.internal.linalg.SparseMatrix;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.layers.SideInput;
import roadcast.models.internal.neural.runtime.HostTensor;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/**
 * A row for each node and origin: the node's window, then weighted means of other nodes' windows.
 * The node, the time of day and the weekday come as {@link SideInput#INDICES}.
 */
public final class NodeEncoding implements Encoding {
  private final Dimensions size;
  private final Scaler scaler;

  /** [mean][node][term]; the first mean is of the node alone. */
  private final int[][][] others;

  private final float[][][] weights;

  /** Each row of each matrix holds the weights of one node's mean. */
  public NodeEncoding(Dimensions size, Scaler scaler, List<SparseMatrix> means) {
    this.size = size;
    this.scaler = scaler;
    others = new int[1 + means.size()][size.nodes()][];
    weights = new float[1 + means.size()][size.nodes()][];
    for (int mean = 0; mean < others.length; mean++) {
      for (int node = 0; node < size.nodes(); node++) {
        List<SparseMatrix.Cell> terms =
            mean == 0
                ? List.of(new SparseMatrix.Cell(node, node, 1))
                : means.get(mean - 1).row(node);
        others[mean][node] = terms.stream().mapToInt(SparseMatrix.Cell::column).toArray();
        weights[mean][node] = new float[terms.size()];
        for (int term = 0; term < terms.size(); term++) {
          weights[mean][node][term] = (float) terms.get(term).value();
        }
      }
    }
  }

  Dimensions size() {
    return size;
  }

  Scaler scaler() {
    return scaler;
  }

  public int channels() {
    return kinds() * size.window();
  }

  @Override
  public Shape input() {
    return new Shape(1, size.nodes(), 1, channels());
  }

  @Override
  public int history() {
    return size.window();
  }

  @Override
  public boolean anchored() {
    return true;
  }

  @Override
  public NetworkInputs encode(Windows windows, int first, int count) {
    Rows rows = new Rows(size.nodes(), count, windows.timeline());
    float[][] series = series(windows, first, count, size.window(), size.nodes());
    for (int node = 0; node < size.nodes(); node++) {
      for (int sample = 0; sample < count; sample++) {
        int origin = windows.origin(first + sample);
        rows.set(node * count + sample, node, origin, series[node], sample * size.window());
      }
    }
    return rows.inputs();
  }

  /** How many series a node has: each mean of each feature. */
  int kinds() {
    return others.length * size.features();
  }

  /**
   * The ends of some windows, one after another, for the first nodes: [node][step, mean, feature].
   * A row's inputs then lie together, which matters when rows are drawn at random.
   */
  float[][] series(Windows windows, int first, int count, int steps, int nodes) {
    int kinds = kinds();
    float[][] series = new float[nodes][count * steps * kinds];
    float[] sum = new float[count * steps];
    for (int feature = 0; feature < size.features(); feature++) {
      float[][] scaled = scaled(windows, feature, first, count, steps);
      for (int mean = 0; mean < others.length; mean++) {
        for (int node = 0; node < nodes; node++) {
          Arrays.fill(sum, 0);
          for (int term = 0; term < others[mean][node].length; term++) {
            float[] other = scaled[others[mean][node][term]];
            float weight = weights[mean][node][term];
            for (int step = 0; step < sum.length; step++) {
              sum[step] += weight * other[step];
            }
          }
          for (int step = 0; step < sum.length; step++) {
            series[node][step * kinds + mean * size.features() + feature] = sum[step];
          }
        }
      }
    }
    return series;
  }

  /** How many means of other nodes a node has. */
  int means() {
    return others.length - 1;
  }

  /** One of those means at a step of some series [node][step], in which NaN counts as 0. */
  float mean(int mean, int node, float[][] series, int step) {
    float sum = 0;
    for (int term = 0; term < others[1 + mean][node].length; term++) {
      float value = series[others[1 + mean][node][term]][step];
      sum += Float.isNaN(value) ? 0 : weights[1 + mean][node][term] * value;
    }
    return sum;
  }

  /** One node's window before an origin, with the values and the layout of {@link #series}. */
  void window(FitContext context, int node, int origin, float[] into) {
    int kinds = kinds();
    float[] filled = new float[size.window()];
    Arrays.fill(into, 0);
    for (int kind = 0; kind < kinds; kind++) {
      int mean = kind / size.features();
      int feature = kind % size.features();
      for (int term = 0; term < others[mean][node].length; term++) {
        int other = others[mean][node][term];
        float weight = weights[mean][node][term];
        fill(context, feature, other, origin, filled);
        for (int step = 0; step < filled.length; step++) {
          into[step * kinds + kind] += weight * scaler.scale(feature, other, filled[step]);
        }
      }
    }
  }

  /** Most windows have no gap, and need only be copied. */
  private static void fill(FitContext context, int feature, int node, int origin, float[] into) {
    context.readings().copy(feature, node, origin - into.length, into.length, into, 0);
    for (float value : into) {
      if (Float.isNaN(value)) {
        int[] one = {node};
        Readings own = context.readings().select(one);
        DailyProfile profile = context.profile().select(one);
        Windows.cut(own, new int[] {origin}, into.length, profile, context.carry())
            .copyLast(feature, 0, 0, into);
        return;
      }
    }
  }

  /** [node][window, step]. */
  private float[][] scaled(Windows windows, int feature, int first, int count, int steps) {
    float[][] scaled = new float[size.nodes()][count * steps];
    float[] end = new float[steps];
    for (int node = 0; node < size.nodes(); node++) {
      for (int window = 0; window < count; window++) {
        windows.copyLast(feature, node, first + window, end);
        for (int step = 0; step < steps; step++) {
          scaled[node][window * steps + step] = scaler.scale(feature, node, end[step]);
        }
      }
    }
    return scaled;
  }

  @Override
  public Examples examples(FitContext context, Scaler unused) {
    return new NodePairs(this, size, context, scaler);
  }

  /** The inputs of one pass. */
  final class Rows {
    private final HostTensor values;
    private final HostTensor indices;
    private final Timeline timeline;

    Rows(int nodes, int batch, Timeline timeline) {
      this.values = new HostTensor(new Shape(1, nodes, batch, channels()));
      this.indices = new HostTensor(new Shape(1, nodes, batch, 3));
      this.timeline = timeline;
    }

    /** The origin's window lies in the series from {@code start} on. */
    void set(int row, int node, int origin, float[] series, int start) {
      float[] out = values.values();
      int kinds = kinds();
      int at = row * channels();
      for (int kind = 0; kind < kinds; kind++) {
        for (int step = start; step < start + size.window(); step++) {
          out[at++] = series[step * kinds + kind];
        }
      }
      indices.values()[3 * row] = node;
      indices.values()[3 * row + 1] = timeline.slot(origin);
      indices.values()[3 * row + 2] = timeline.weekday(origin);
    }

    NetworkInputs inputs() {
      return NetworkInputs.of(values, Map.of(SideInput.INDICES, indices));
    }
  }
}
