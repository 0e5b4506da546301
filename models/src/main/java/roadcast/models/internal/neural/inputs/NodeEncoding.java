package roadcast.models.internal.neural.inputs;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import roadcast.datasets.Timeline;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.Require;
import roadcast.datasets.internal.Scaler;
import roadcast.models.FitContext;
import roadcast.models.internal.neural.graph.HostTensor;
import roadcast.models.internal.neural.graph.Inputs;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.kernels.SparseMatrix;
import roadcast.models.internal.neural.layers.Side;
import roadcast.models.internal.statistical.linear.Batch;

/**
 * A row for each node and origin: the node's window, then weighted means of other nodes' windows.
 * The node, the time of day and the weekday come as {@link Side#INDICES}.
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

  public int channels() {
    return others.length * size.features() * size.window();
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
  public Inputs encode(Windows windows, int first, int count) {
    Rows rows = new Rows(size.nodes(), count, windows.timeline());
    for (int sample = 0; sample < count; sample++) {
      float[][][] scaled = scaled(windows, first + sample, size.window());
      for (int node = 0; node < size.nodes(); node++) {
        rows.set(node * count + sample, node, windows.origin(first + sample), scaled, 0);
      }
    }
    return rows.inputs();
  }

  /** The end of one window, as [feature][node][step]. */
  private float[][][] scaled(Windows windows, int window, int steps) {
    float[][][] scaled = new float[size.features()][size.nodes()][steps];
    for (int feature = 0; feature < size.features(); feature++) {
      for (int node = 0; node < size.nodes(); node++) {
        float[] series = scaled[feature][node];
        windows.copyLast(feature, node, window, series);
        for (int step = 0; step < steps; step++) {
          series[step] = scaler.scale(feature, node, series[step]);
        }
      }
    }
    return scaled;
  }

  /**
   * An example is one node at one origin. A gap is filled the same in any window, so all are cut
   * from one that spans the training part.
   */
  @Override
  public Examples examples(FitContext context, Scaler unused) {
    int steps = context.trainingSteps();
    int owned = context.ownedNodes();
    long count = (long) Examples.origins(context) * owned;
    Require.that(
        count < Integer.MAX_VALUE - 8,
        "partition.method",
        String.format(
            Locale.ROOT, "%,d pairs of a node and an origin are too many for one network", count),
        "Split the network with partition.method, or shorten the data with data.last");
    float[][][] series = scaled(context.windows(new int[] {steps}, steps), 0, steps);
    return new Examples() {
      @Override
      public int count() {
        return (int) count;
      }

      @Override
      public Batch draw(int[] numbers, long step, SplittableRandom random) {
        Rows rows = new Rows(1, numbers.length, context.readings().timeline());
        Labels labels = new Labels(new Shape(1, 1, numbers.length, size.horizon()));
        for (int row = 0; row < numbers.length; row++) {
          int node = numbers[row] % owned;
          int origin = numbers[row] / owned + size.window();
          rows.set(row, node, origin, series, origin - size.window());
          labels.setRow(row, context.readings(), node, origin, scaler, series[0][node][origin - 1]);
        }
        return new Batch(rows.inputs(), labels.finish());
      }
    };
  }

  /** The inputs of one pass. */
  private final class Rows {
    private final HostTensor values;
    private final HostTensor indices;
    private final Timeline timeline;

    Rows(int nodes, int batch, Timeline timeline) {
      this.values = new HostTensor(new Shape(1, nodes, batch, channels()));
      this.indices = new HostTensor(new Shape(1, nodes, batch, 3));
      this.timeline = timeline;
    }

    /** The origin's window lies in the series from {@code start} on. */
    void set(int row, int node, int origin, float[][][] series, int start) {
      float[] out = values.values();
      int at = row * channels();
      for (int mean = 0; mean < others.length; mean++) {
        for (float[][] ofFeature : series) {
          for (int term = 0; term < others[mean][node].length; term++) {
            float[] other = ofFeature[others[mean][node][term]];
            float weight = weights[mean][node][term];
            for (int step = 0; step < size.window(); step++) {
              out[at + step] += weight * other[start + step];
            }
          }
          at += size.window();
        }
      }
      indices.values()[3 * row] = node;
      indices.values()[3 * row + 1] = timeline.slot(origin);
      indices.values()[3 * row + 2] = timeline.weekday(origin);
    }

    Inputs inputs() {
      return Inputs.of(values, Map.of(Side.INDICES, indices));
    }
  }
}
