package roadcast.benchmarks.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roadcast.datasets.RoadGraph;

/**
 * Measures the partitioners' cuts, sizes and times. Its arguments are one of:
 *
 * <ul>
 *   <li>none: {@code metis} and {@code emgc} on every case of {@code metis-cuts.csv};
 *   <li>{@code GRAPH PARTS METHOD...}: those methods on one graph;
 *   <li>{@code export DIR}: writes the cases' graphs for {@code metis_cuts.py}.
 * </ul>
 */
public final class PartitionBenchmark {
  private PartitionBenchmark() {}

  public static void main(String[] args) throws IOException {
    if (args.length == 2 && args[0].equals("export")) {
      export(Files.createDirectories(Path.of(args[1])));
      return;
    }
    System.out.println(
        "| Graph | Subgraphs | Method | Mean cut | Range | Over METIS | Sizes | Slowest, s | CPU, s |");
    System.out.println("|---|---|---|---|---|---|---|---|---|");
    if (args.length == 0) {
      for (PartitionCase next : PartitionCase.all()) {
        measure(next, List.of("metis", "emgc"));
      }
    } else {
      measure(
          new PartitionCase(args[0], Integer.parseInt(args[1]), 0, Double.NaN),
          Arrays.stream(args).skip(2).toList());
    }
  }

  private static void measure(PartitionCase setting, List<String> methods) throws IOException {
    RoadGraph graph = setting.graph();
    for (String method : methods) {
      List<PartitionTrial> trials =
          IntStream.range(0, PartitionCase.SEEDS)
              .mapToObj(seed -> PartitionTrial.run(method, setting.parts(), graph, seed))
              .toList();
      IntSummaryStatistics cuts = trials.stream().mapToInt(PartitionTrial::cut).summaryStatistics();
      IntSummaryStatistics sizes =
          trials.stream().flatMap(t -> t.sizes().stream()).mapToInt(s -> s).summaryStatistics();
      double ratio = cuts.getAverage() / setting.metisCut();
      System.out.printf(
          Locale.ROOT,
          "| %s | %d | %s | %.1f | %d to %d | %s | %d to %d | %.2f | %.2f |%n",
          setting.name(),
          setting.parts(),
          method,
          cuts.getAverage(),
          cuts.getMin(),
          cuts.getMax(),
          Double.isNaN(ratio) ? "" : String.format(Locale.ROOT, "%.2f", ratio),
          sizes.getMin(),
          sizes.getMax(),
          trials.stream().mapToDouble(PartitionTrial::seconds).max().orElseThrow(),
          trials.stream().mapToDouble(PartitionTrial::cpuSeconds).max().orElseThrow());
      trials.stream().flatMap(t -> t.notes().stream()).distinct().forEach(System.err::println);
    }
  }

  /** Line i of a graph's file lists the neighbours of node i, counting from 0. */
  private static void export(Path folder) throws IOException {
    for (PartitionCase next : PartitionCase.all()) {
      RoadGraph graph = next.graph().undirected();
      Files.write(
          folder.resolve(next.name()),
          IntStream.range(0, graph.nodes())
              .mapToObj(
                  node ->
                      IntStream.range(graph.firstEdge(node), graph.firstEdge(node + 1))
                          .mapToObj(edge -> String.valueOf(graph.target(edge)))
                          .collect(Collectors.joining(" ")))
              .toList());
    }
  }
}
