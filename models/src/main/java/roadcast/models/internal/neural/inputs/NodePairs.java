package roadcast.models.internal.neural.inputs;

import java.util.Locale;
import java.util.SplittableRandom;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.Require;
import roadcast.models.FitContext;
import roadcast.models.internal.neural.kernels.Shape;

/**
 * An example for each owned node at each origin. A gap is filled the same in any window, so all are
 * cut from one that spans the training part; or, where that would be large, each from the readings.
 */
final class NodePairs implements Examples {
  static final String SHRINK =
      "Split the road network with partition.method, or shorten the data with data.last";

  /** Series beyond this, or beyond a quarter of the heap, are not kept. */
  private static final long MOST_BYTES = 4L << 30;

  private final NodeEncoding encoding;
  private final Dimensions size;
  private final FitContext context;
  private final Scaler scaler;
  private final int count;

  /** As {@link NodeEncoding#series} lays them out; none if they are not kept. */
  private final float[][] series;

  NodePairs(NodeEncoding encoding, Dimensions size, FitContext context, Scaler scaler) {
    this(
        encoding,
        size,
        context,
        scaler,
        Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 4));
  }

  NodePairs(NodeEncoding encoding, Dimensions size, FitContext context, Scaler scaler, long room) {
    this.encoding = encoding;
    this.size = size;
    this.context = context;
    this.scaler = scaler;
    int steps = context.trainingSteps();
    int owned = context.ownedNodes();
    // The series, and the windows and scaled copy that they are made from.
    long copies = (long) owned * encoding.kinds() + (size.features() + 1L) * size.nodes();
    count = count(context);
    series =
        Float.BYTES * (steps * copies) > room
            ? new float[0][]
            : encoding.series(context.windows(new int[] {steps}, steps), 0, 1, steps, owned);
  }

  /** The pairs of an owned node and a training origin. */
  static int count(FitContext context) {
    long pairs = (long) Examples.origins(context) * context.ownedNodes();
    Require.that(
        pairs < Integer.MAX_VALUE - 8,
        "partition.method",
        String.format(
            Locale.ROOT,
            "%,d pairs of a node and an origin are too many for one neural model",
            pairs),
        SHRINK);
    return (int) pairs;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public Batch draw(int[] numbers, long step, SplittableRandom random) {
    NodeEncoding.Rows rows = encoding.new Rows(1, numbers.length, context.readings().timeline());
    TargetBuilder labels = new TargetBuilder(new Shape(1, 1, numbers.length, size.horizon()));
    boolean kept = series.length > 0;
    float[] window = new float[encoding.channels()];
    for (int row = 0; row < numbers.length; row++) {
      int node = numbers[row] % context.ownedNodes();
      int origin = numbers[row] / context.ownedNodes() + size.window();
      if (!kept) {
        encoding.window(context, node, origin, window);
      }
      float[] source = kept ? series[node] : window;
      int start = kept ? origin - size.window() : 0;
      rows.set(row, node, origin, source, start);
      float last = source[(start + size.window() - 1) * encoding.kinds()];
      labels.setRow(row, context, node, origin, scaler, last);
    }
    return new Batch(rows.inputs(), labels.finish());
  }
}
