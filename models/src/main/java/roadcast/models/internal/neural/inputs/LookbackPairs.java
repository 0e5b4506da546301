package roadcast.models.internal.neural.inputs;

import java.util.Locale;
import java.util.SplittableRandom;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.datasets.internal.support.RefusalKind;
import roadcast.models.FitContext;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.neural.inputs.LookbackRows.Shown;
import roadcast.models.internal.neural.kernels.Shape;

/**
 * An example for each owned node at each origin, for a {@link LookbackEncoding}. Some are not shown
 * what came before their window, so that the network can forecast from little history too.
 */
final class LookbackPairs implements Examples {
  /** The share of examples without the recent days. Half of them lack the earlier windows too. */
  private static final double HIDDEN = 0.1;

  private final LookbackEncoding encoding;
  private final FitContext context;
  private final Scaler scaler;
  private final int count;
  private final LookbackSeries series;

  /** By target: the first one's standard deviation over its own, so that all weigh alike. */
  private final float[] weights;

  LookbackPairs(LookbackEncoding encoding, FitContext context, Scaler scaler) {
    this.encoding = encoding;
    this.context = context;
    this.scaler = scaler;
    NodeEncoding windows = encoding.windows();
    int steps = context.trainingSteps();
    int owned = context.ownedNodes();
    count = NodePairs.count(context);
    int withDays = encoding.extra().recentDays() ? encoding.targets() : 0;
    // Its gaps, the earlier windows' means, the anomalies, and an epoch's order take one each.
    long each =
        LookbackEncoding.exampleBytes(windows.means(), windows.size().features(), withDays)
            + 4L * Float.BYTES;
    requireRoom(each * steps * owned);
    weights = new float[encoding.targets()];
    Scaler standard =
        weights.length == 1 ? scaler : Scaler.standard(context.training(), context.profile());
    for (int target = 0; target < weights.length; target++) {
      weights[target] = standard.unit(0, 0) / standard.unit(target, 0);
    }
    series =
        new LookbackSeries(
            Lookback.of(context, steps), context.window(), owned, windows, encoding.extra());
  }

  private static void requireRoom(long bytes) {
    long heap = Runtime.getRuntime().maxMemory();
    RefusalKind.HEAP_FULL.unless(
        bytes < heap,
        "partition.method",
        String.format(
            Locale.ROOT,
            "the neural model's examples need about %,d MB, and Java's heap has %,d MB",
            bytes >> 20,
            heap >> 20),
        NodePairs.SHRINK);
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public Batch draw(int[] numbers, long step, SplittableRandom random) {
    LookbackRows rows = new LookbackRows(encoding, 1, numbers.length);
    int horizon = context.horizon();
    TargetBuilder labels =
        new TargetBuilder(new Shape(1, 1, numbers.length, weights.length * horizon));
    for (int row = 0; row < numbers.length; row++) {
      int node = numbers[row] % context.ownedNodes();
      int origin = numbers[row] / context.ownedNodes() + context.window();
      double draw = random.nextDouble();
      Shown shown =
          draw >= HIDDEN ? Shown.ALL : draw >= HIDDEN / 2 ? Shown.EARLIER_WINDOWS : Shown.NOTHING;
      rows.set(row, series, node, origin, shown);
      for (int target = 0; target < weights.length; target++) {
        float last = series.last(target, node, origin);
        int first = (row * weights.length + target) * horizon;
        labels.setHorizon(first, context, target, node, origin, scaler, last, weights[target]);
      }
    }
    return new Batch(
        rows.inputs(), encoding.quantiles() ? labels.finishQuantiles() : labels.finish());
  }
}
