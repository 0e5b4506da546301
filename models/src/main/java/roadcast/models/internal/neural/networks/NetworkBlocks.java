package roadcast.models.internal.neural.networks;

import java.util.List;
import java.util.Optional;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.graph.GraphVariable;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.layers.Reshape;

/** The pieces that several networks' definitions share. */
final class NetworkBlocks {
  private NetworkBlocks() {}

  /** {@link TrainingSettings#DEFAULTS}, but for these. */
  static Optional<TrainingSettings> training(int epochs, int batch, double rate, double clip) {
    return training(epochs, batch, TrainingSettings.DEFAULTS.minBatches(), rate, clip);
  }

  static Optional<TrainingSettings> training(
      int epochs, int batch, int minBatches, double rate, double clip) {
    TrainingSettings usual = TrainingSettings.DEFAULTS;
    return Optional.of(
        new TrainingSettings(
            epochs,
            batch,
            minBatches,
            rate,
            usual.schedule(),
            usual.warmup(),
            usual.decayEvery(),
            usual.decayAfter(),
            usual.decayFactor(),
            usual.optimizer(),
            usual.epsilon(),
            usual.weightDecay(),
            clip,
            usual.loss(),
            usual.huberDelta(),
            usual.patience(),
            usual.scaler()));
  }

  /** Blocks y = x + W2 relu(W1 x), with dropout between the two layers. */
  static GraphVariable residualBlocks(GraphVariable input, int blocks, double dropout) {
    GraphVariable x = input;
    for (int block = 1; block <= blocks; block++) {
      x.builder().scope("block" + block);
      x = x.plus(x.linear(x.channels()).relu().dropout(dropout).linear(x.channels()));
    }
    x.builder().scope("head");
    return x;
  }

  /** ReLU layers, and a linear one from which each node takes its horizon. */
  static GraphVariable flatHead(
      GraphVariable input, List<Integer> hidden, double dropout, Dimensions size) {
    input.builder().scope("head");
    GraphVariable x = input;
    for (int units : hidden) {
      x = x.linear(units).relu().dropout(dropout);
    }
    return x.linearFromZero(Widths.product(size.nodes(), size.horizon()))
        .through("channels-to-nodes", Reshape.channelsToNodes(size.nodes()));
  }
}
