package roadcast.benchmarks.internal;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import roadcast.datasets.Congestion;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.models.Partition;
import roadcast.models.PartitionContext;
import roadcast.models.PartitionerSpec;
import roadcast.models.internal.partition.Cuts;
import roadcast.models.internal.partition.RandomSpec;
import roadcast.models.internal.partition.multilevel.EmgcSpec;
import roadcast.models.internal.partition.multilevel.MetisSpec;
import roadcast.models.internal.partition.spectral.NormalizedCutSpec;
import roadcast.models.internal.partition.spectral.SpectralSpec;

/** One run of a partitioner, with its default settings, on a graph alone. */
record PartitionTrial(
    int cut, List<Integer> sizes, double seconds, double cpuSeconds, List<String> notes) {
  static PartitionTrial run(String method, int parts, RoadGraph graph, long seed) {
    List<String> names = IntStream.range(0, graph.nodes()).mapToObj(String::valueOf).toList();
    Timeline timeline = Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), Duration.ofMinutes(5));
    Readings readings = Readings.of(timeline, names, new float[1][graph.nodes()]);
    Context context = new Context(readings, graph, Optional.empty(), seed, new ArrayList<>());
    Duration cpuBefore = cpuTime();
    long before = System.nanoTime();
    Partition partition = spec(method, parts).split(context);
    double seconds = (System.nanoTime() - before) / 1e9;
    double cpuSeconds = cpuTime().minus(cpuBefore).toMillis() / 1e3;
    List<Integer> sizes =
        IntStream.range(0, partition.size()).mapToObj(p -> partition.members(p).size()).toList();
    return new PartitionTrial(
        Cuts.edges(graph, partition), sizes, seconds, cpuSeconds, context.notes());
  }

  private static PartitionerSpec spec(String method, int parts) {
    MetisSpec m = (MetisSpec) new MetisSpec.Type().defaults();
    EmgcSpec e = (EmgcSpec) new EmgcSpec.Type().defaults();
    return switch (method) {
      case "random" -> new RandomSpec(parts);
      case "metis" -> new MetisSpec(parts, m.imbalance(), m.weighted());
      case "emgc" -> new EmgcSpec(parts, e.motif(), e.components(), e.imbalance(), e.weighted());
      case "spectral" -> new SpectralSpec(parts, true);
      case "normalized-cut" -> new NormalizedCutSpec(parts, true);
      default -> throw new IllegalArgumentException("there is no method " + method);
    };
  }

  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  private record Context(
      Readings training,
      RoadGraph graph,
      Optional<Congestion> congestion,
      long seed,
      List<String> notes)
      implements PartitionContext {
    @Override
    public void note(String message) {
      notes.add(message);
    }
  }
}
