package roadcast.models.internal.neural.inputs;

import java.util.SplittableRandom;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.FitContext;
import roadcast.models.internal.neural.kernels.Shape;

/** An example for each origin, with all nodes. A halo's targets count as missing. */
record Snapshots(Encoding encoding, FitContext context, Scaler scaler) implements Examples {
  @Override
  public int count() {
    return Examples.origins(context);
  }

  @Override
  public Batch draw(int[] numbers, long step, SplittableRandom random) {
    int[] origins = Examples.origins(context, numbers);
    Windows windows = encoding.cut(context, origins, random);
    TargetBuilder labels =
        new TargetBuilder(new Shape(1, windows.nodes(), origins.length, context.horizon()));
    for (int node = 0; node < context.ownedNodes(); node++) {
      for (int sample = 0; sample < origins.length; sample++) {
        float anchor = encoding.anchor(windows, 0, node, sample, scaler);
        int row = node * origins.length + sample;
        labels.setRow(row, context, node, origins[sample], scaler, anchor);
      }
    }
    return new Batch(
        encoding.encodeForTraining(windows, context.readings(), step, random), labels.finish());
  }
}
