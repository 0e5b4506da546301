package roadcast.models.internal.neural;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.models.AdamStep;
import roadcast.models.Compute;
import roadcast.models.FixedContext;
import roadcast.models.Trainable;

/** Small graphs and readings. */
final class Roads {
  private Roads() {}

  /** One-way roads: node i leaves for i % 7 others, or fewer where they repeat. */
  static RoadGraph directed(int nodes) {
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
  static float[][] speeds(int nodes, int steps) {
    SplittableRandom random = new SplittableRandom(0);
    float[][] series = new float[nodes][];
    Arrays.setAll(series, node -> Numbers.floats(random.doubles(steps, 20, 70).toArray()));
    return series;
  }

  /** All steps are for training, in windows of 12 that forecast 12. */
  static FixedContext context(
      float[][] series, int owned, long seed, Compute compute, Consumer<Trainable> routine) {
    Timeline hours = Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(1));
    Readings readings = FixedContext.readings(hours, series);
    return new FixedContext(
        readings, readings.steps(), owned, directed(series.length), 12, 12, seed, compute, routine);
  }

  /** A whole training step on the first examples, with clipping and both kinds of decay. */
  static void step(Trainable network, int batch) {
    network.gradient(IntStream.range(0, batch).toArray(), new SplittableRandom(0));
    double scale = 0.01 / network.gradientNorm();
    network.descend(new AdamStep(1e-3, 0.9, 0.999, 1e-8, scale, 1e-4, 0.999));
  }
}
