package roadcast.models.internal.neural.inputs;

import java.util.SplittableRandom;
import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.FitContext;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.neural.kernels.Shape;
import roadcast.models.internal.neural.runtime.NetworkInputs;

/** How a network is shown windows. Its output is one step of all nodes, by step of the horizon. */
public interface Encoding {
  /** The shape of the main input, for one window. */
  Shape input();

  /** How many steps before an origin it reads. */
  int history();

  /** Whether the network forecasts the change from the last reading, and not the reading. */
  boolean anchored();

  /** Some of the windows, scaled. */
  NetworkInputs encode(Windows windows, int first, int count);

  /** How many steps before an origin it reads if they are there. */
  default int lookback() {
    return history();
  }

  /** How many features, from the first, it forecasts. The output has their horizons in a row. */
  default int targets() {
    return 1;
  }

  /** Whether the output has all that once for each of the {@link Distribution#LEVELS}. */
  default boolean quantiles() {
    return false;
  }

  /** Encodes {@code count} of a batch's origins, from the {@code first} on. */
  @FunctionalInterface
  interface Encoder {
    NetworkInputs encode(int first, int count);
  }

  /** For a batch, with all that is known before its windows. By default, only those are read. */
  default Encoder over(Lookback past, Windows windows) {
    return (first, count) -> encode(windows, first, count);
  }

  /** The windows to train on, after any data augmentation. */
  default Windows cut(FitContext context, int[] origins, SplittableRandom random) {
    return context.windows(origins, history());
  }

  /** All of the windows, at an optimiser step, with teacher forcing if the network has it. */
  default NetworkInputs encodeForTraining(
      Windows windows, Readings truth, long step, SplittableRandom random) {
    return encode(windows, 0, windows.size());
  }

  /** By default, an example is all nodes at one origin. */
  default Examples examples(FitContext context, Scaler scaler) {
    return new Snapshots(this, context, scaler);
  }

  /** What the network's output at a node is added to, in its scale. */
  default float anchor(Windows windows, int target, int node, int window, Scaler scaler) {
    return anchored() ? scaler.scale(target, node, windows.value(target, node, window, 1)) : 0;
  }
}
