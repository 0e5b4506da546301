package roadcast.models.internal.neural;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import roadcast.datasets.internal.Require;
import roadcast.models.TrainingSettings;
import roadcast.models.internal.neural.inputs.Dimensions;
import roadcast.models.internal.neural.layers.Dense;
import roadcast.models.internal.neural.layers.Dropout;
import roadcast.models.internal.neural.layers.Layer;
import roadcast.models.internal.neural.layers.Regroup;

/** The checks and training defaults that networks' settings share. */
final class Recipes {
  private static final int WIDEST = 2048;
  private static final int DEEPEST = 16;

  private Recipes() {}

  static void requireWidth(String key, int width) {
    Require.between(key, width, 1, WIDEST);
  }

  /** A checked copy of some layers' widths. */
  static List<Integer> widths(String key, List<Integer> widths) {
    Require.that(
        !widths.isEmpty() && widths.size() <= DEEPEST,
        key,
        "it has " + widths.size() + " numbers",
        "Give a list with the width of each of 1 to " + DEEPEST + " layers, such as [64, 32]");
    widths.forEach(width -> requireWidth(key, width));
    return List.copyOf(widths);
  }

  static void requireOddKernel(String key, int kernel) {
    Require.between(key, kernel, 1, 15);
    Require.that(kernel % 2 == 1, key, kernel + " has no centre", "Give an odd number, such as 3");
  }

  static int last(List<Integer> widths) {
    return widths.get(widths.size() - 1);
  }

  /** {@link TrainingSettings#DEFAULTS}, but for these. */
  static Optional<TrainingSettings> training(int epochs, int batch, double rate, double clip) {
    TrainingSettings usual = TrainingSettings.DEFAULTS;
    return Optional.of(
        new TrainingSettings(
            epochs,
            batch,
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
  static void drop(List<Layer> layers, double probability) {
    if (probability > 0) {
      layers.add(new Dropout(probability));
    }
  }

  /** Adds ReLU layers, and a linear one from which each node takes its horizon. */
  static void addFlatHead(
      List<Layer> layers, int inputs, List<Integer> hidden, double dropout, Dimensions size) {
    int width = inputs;
    for (int units : hidden) {
      layers.add(Dense.relu(width, units));
      drop(layers, dropout);
      width = units;
    }
    layers.add(Dense.silent(width, product(size.nodes(), size.horizon())));
    layers.add(Regroup.channelsToNodes(size.nodes()));
  }

  /** A layer's width; one beyond an int stays too wide for {@link MemoryPlan} to let through. */
  static int product(int... factors) {
    return (int) Arrays.stream(factors).asDoubleStream().reduce(1, (a, b) -> a * b);
  }
}
