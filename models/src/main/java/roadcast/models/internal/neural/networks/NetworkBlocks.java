package roadcast.models.internal.neural.networks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.Dropout;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Reshape;
import roadcast.models.internal.neural.layers.SkipConnection;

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

  /** Adds dropout, unless its probability is 0. */
  static void addDropout(List<Layer> layers, double probability) {
    if (probability > 0) {
      layers.add(new Dropout(probability));
    }
  }

  /** Adds blocks y = x + W2 relu(W1 x), with dropout between the two layers. */
  static void addResidualBlocks(List<Layer> layers, int blocks, int width, double dropout) {
    for (int block = 0; block < blocks; block++) {
      List<Layer> inner = new ArrayList<>(List.of(Dense.relu(width, width)));
      addDropout(inner, dropout);
      inner.add(Dense.linear(width, width));
      layers.add(SkipConnection.residual(inner));
    }
  }

  /** Adds ReLU layers, and a linear one from which each node takes its horizon. */
  static void addFlatHead(
      List<Layer> layers, int inputs, List<Integer> hidden, double dropout, Dimensions size) {
    int width = inputs;
    for (int units : hidden) {
      layers.add(Dense.relu(width, units));
      addDropout(layers, dropout);
      width = units;
    }
    layers.add(Dense.zeroInitialized(width, Widths.product(size.nodes(), size.horizon())));
    layers.add(Reshape.channelsToNodes(size.nodes()));
  }
}
