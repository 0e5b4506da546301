package roadcast.models.internal.neural;

import java.nio.FloatBuffer;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.models.AdamStep;
import roadcast.models.Compute;
import roadcast.models.FixedContext;
import roadcast.models.Trainable;
import roadcast.models.internal.neural.inputs.Dimensions;

/** Small graphs and readings. */
public final class Roads {
  private static final Timeline HOURS =
      Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(1));

  private Roads() {}

  /** One-way roads: node i leaves for i % 7 others, or fewer where they repeat. */
  public static RoadGraph directed(int nodes) {
    SplittableRandom random = new SplittableRandom(nodes);
    RoadGraph.Builder graph = RoadGraph.builder(nodes);
    for (int node = 0; node < nodes; node++) {
      for (int edge = 0; edge < node % 7; edge++) {
        graph.add(node, random.nextInt(nodes), (float) random.nextDouble(0.1, 1));
      }
    }
    return graph.build();
  }

  /** [node][step]. */
  public static float[][] speeds(int nodes, int steps) {
    SplittableRandom random = new SplittableRandom(0);
    float[][] series = new float[nodes][];
    Arrays.setAll(series, node -> Numbers.floats(random.doubles(steps, 20, 70).toArray()));
    return series;
  }

  /** All steps are for training, in windows of 12 that forecast 12. */
  public static FixedContext context(
      float[][] series, int owned, long seed, Compute compute, Consumer<Trainable> routine) {
    Readings readings = FixedContext.readings(HOURS, series);
    return new FixedContext(
        readings, readings.steps(), owned, directed(series.length), 12, 12, seed, compute, routine);
  }

  /** Hourly noise in every feature, for three days and a horizon; training takes three steps. */
  static FixedContext context(Dimensions size, Compute compute) {
    int steps = 72 + size.horizon();
    float[][] series = speeds(size.features() * size.nodes(), steps);
    Readings readings =
        readings(
            size.features(),
            size.nodes(),
            (feature, node) -> series[feature * size.nodes() + node]);
    return new FixedContext(
        readings,
        steps,
        size.nodes(),
        directed(size.nodes()),
        size.window(),
        size.horizon(),
        0,
        compute,
        network -> IntStream.range(0, 3).forEach(step -> step(network, 4)));
  }

  /** The same, with a given number of steps for training. */
  static FixedContext trainedOn(FixedContext context, int steps) {
    return with(context, context.readings(), steps);
  }

  private static FixedContext with(FixedContext old, Readings readings, int trainingSteps) {
    return new FixedContext(
        readings,
        trainingSteps,
        old.ownedNodes(),
        old.graph(),
        old.window(),
        old.horizon(),
        0,
        old.compute(),
        old.routine());
  }

  /** The same, with one feature 20 higher at one step. */
  static FixedContext raised(FixedContext context, int raised, int step) {
    Readings old = context.readings();
    Readings readings =
        readings(
            old.features().size(),
            old.nodes().size(),
            (feature, node) -> {
              float[] values = old.series(feature, node);
              values[step] += feature == raised ? 20 : 0;
              return values;
            });
    return with(context, readings, context.trainingSteps());
  }

  private static Readings readings(
      int features, int nodes, BiFunction<Integer, Integer, float[]> series) {
    FloatBuffer[][] buffers = new FloatBuffer[features][nodes];
    for (int at = 0; at < features * nodes; at++) {
      buffers[at / nodes][at % nodes] = FloatBuffer.wrap(series.apply(at / nodes, at % nodes));
    }
    return Readings.wrap(HOURS, names("n", nodes), names("f", features), buffers);
  }

  private static List<String> names(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(number -> prefix + number).toList();
  }

  /** A whole training step on the first examples, with clipping and both kinds of decay. */
  static void step(Trainable network, int batch) {
    network.gradient(0, IntStream.range(0, batch).toArray(), new SplittableRandom(0));
    double scale = 0.01 / network.gradientNorm();
    network.descend(new AdamStep(1e-3, 0.9, 0.999, 1e-8, scale, 1e-4, 0.999));
  }
}
