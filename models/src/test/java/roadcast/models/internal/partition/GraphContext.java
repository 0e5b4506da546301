package roadcast.models.internal.partition;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import roadcast.datasets.Congestion;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.models.PartitionContext;

/** Two days of random hourly speeds on a graph. It keeps the notes that it is given. */
public record GraphContext(Readings training, RoadGraph graph, long seed, List<String> notes)
    implements PartitionContext {
  public static GraphContext of(RoadGraph graph, long seed) {
    return of(graph, IntStream.range(0, graph.nodes()).mapToObj(String::valueOf).toList(), seed);
  }

  public static GraphContext of(RoadGraph graph, List<String> names, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    float[][] speeds = new float[48][graph.nodes()];
    for (float[] step : speeds) {
      for (int node = 0; node < step.length; node++) {
        step[node] = random.nextFloat(20, 100);
      }
    }
    Timeline timeline = Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofHours(1));
    return new GraphContext(Readings.of(timeline, names, speeds), graph, seed, new ArrayList<>());
  }

  @Override
  public Optional<Congestion> congestion() {
    return Optional.of(Congestion.FALLS);
  }

  @Override
  public void note(String message) {
    notes.add(message);
  }
}
