package roadcast.models.internal.correlation;

import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.simulation.Simulator;
import roadcast.datasets.internal.store.ArrowStore;

/**
 * Times the searches, and prints the share of the exact neighbours that they find, as CSV.
 *
 * <p>The argument is a number of links to simulate, or an Arrow store. After a number, "noise" asks
 * for independent random readings instead.
 */
final class NeighbourRecall {
  private static final int DAYS = 8;
  private static final Duration INTERVAL = Duration.ofMinutes(5);
  private static final int SAMPLE = 400;

  /** Another than that of the sample by which the search chooses its effort. */
  private static final int SEED = 1;

  private NeighbourRecall() {}

  public static void main(String[] args) {
    Readings readings = readings(args);
    Map<String, NeighbourQuery> queries = new LinkedHashMap<>();
    queries.put(
        "graph",
        NeighbourQuery.departures(
            readings, GraphSettings.DEFAULT_NEIGHBOURS, GraphSettings.DEFAULT_THRESHOLD));
    queries.put("correlated", NeighbourQuery.changes(readings, 3, 0));
    queries.put("leading", NeighbourQuery.changes(readings, 3, 1));
    int threads = Runtime.getRuntime().availableProcessors();
    System.out.println("search,nodes,wall_s,cpu_s,recall");
    queries.forEach(
        (name, query) -> {
          long start = System.nanoTime();
          Duration cpu = cpuTime();
          RoadGraph found = CorrelationGraph.search(query, threads);
          System.out.printf(
              Locale.ROOT,
              "%s,%d,%.1f,%.1f,%.4f%n",
              name,
              query.nodes(),
              (System.nanoTime() - start) / 1e9,
              cpuTime().minus(cpu).toMillis() / 1e3,
              recall(query, found));
        });
  }

  private static Readings readings(String[] args) {
    if (!args[0].matches("\\d+")) {
      return ArrowStore.read(Path.of(args[0])).readings();
    }
    int nodes = Integer.parseInt(args[0]);
    if (!Arrays.asList(args).contains("noise")) {
      return Simulator.simulate(nodes, DAYS, INTERVAL, 0).readings();
    }
    Timeline timeline = Timeline.of(LocalDateTime.of(2024, 1, 1, 0, 0), INTERVAL);
    float[][] values = new float[DAYS * timeline.slotsPerDay()][nodes];
    SplittableRandom random = new SplittableRandom(0);
    for (float[] step : values) {
      for (int node = 0; node < nodes; node++) {
        step[node] = random.nextFloat();
      }
    }
    return Readings.of(
        timeline, IntStream.range(0, nodes).mapToObj(String::valueOf).toList(), values);
  }

  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  private static double recall(NeighbourQuery query, RoadGraph found) {
    int[] places =
        new NeighbourSample(query, query.against()::of, SAMPLE, SEED)
            .places(
                node ->
                    IntStream.range(found.firstEdge(node), found.firstEdge(node + 1))
                        .map(found::target)
                        .toArray());
    return (double) Arrays.stream(places).filter(place -> place < query.most()).count()
        / places.length;
  }
}
