package roadcast.models.internal.correlation;

import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.read.graph.TopCandidates;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.simulation.Simulator;
import roadcast.datasets.internal.store.ArrowStore;
import roadcast.datasets.internal.support.Seeds;
import roadcast.models.internal.linalg.DenseAlgebra;

/**
 * Times the screened search, and prints the share of the exact neighbours that it finds, as CSV.
 *
 * <p>The argument is a number of links to simulate, or an Arrow store. A store's shortlists are cut
 * to thrice the neighbours, as the usual ones would hold much of a small network.
 */
final class NeighbourRecall {
  private static final int DAYS = 8;

  /** As many as a large network's signals have. */
  private static final int STEPS = 2_048;

  private static final int SAMPLE = 400;

  private NeighbourRecall() {}

  public static void main(String[] args) {
    boolean simulated = args[0].matches("\\d+");
    Readings readings =
        simulated
            ? Simulator.simulate(Integer.parseInt(args[0]), DAYS, Duration.ofMinutes(5), 0)
                .readings()
            : ArrowStore.read(Path.of(args[0])).readings().slice(0, STEPS);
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
          RoadGraph found =
              simulated
                  ? ScreenedSearch.of(query, threads)
                  : ScreenedSearch.of(query, 3 * query.most(), 128, threads);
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

  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  /** Holds a sample of the nodes against all others. */
  private static double recall(NeighbourQuery query, RoadGraph found) {
    int[] sample =
        Arrays.copyOf(
            Seeds.permutation(query.nodes(), new SplittableRandom(1)),
            Math.min(SAMPLE, query.nodes()));
    int steps = query.own().steps();
    FloatBuffer own = FloatBuffer.allocate(sample.length * steps);
    Arrays.stream(sample).forEach(node -> own.put(query.own().of(node)));
    List<TopCandidates> exact = Stream.generate(query::candidates).limit(sample.length).toList();
    for (int first = 0; first < query.nodes(); first += SAMPLE) {
      int count = Math.min(SAMPLE, query.nodes() - first);
      FloatBuffer others = FloatBuffer.allocate(count * steps);
      IntStream.range(first, first + count).forEach(node -> others.put(query.against().of(node)));
      float[] products = DenseAlgebra.dots(own.array(), others.array(), steps);
      for (int at = 0; at < products.length; at++) {
        if (first + at % count != sample[at / count]) {
          exact.get(at / count).offer(first + at % count, products[at]);
        }
      }
    }
    int wanted = 0;
    int hits = 0;
    for (int i = 0; i < sample.length; i++) {
      for (TopCandidates.Candidate other : exact.get(i).kept()) {
        wanted++;
        if (IntStream.range(found.firstEdge(sample[i]), found.firstEdge(sample[i] + 1))
            .anyMatch(edge -> found.target(edge) == other.node())) {
          hits++;
        }
      }
    }
    return (double) hits / wanted;
  }
}
