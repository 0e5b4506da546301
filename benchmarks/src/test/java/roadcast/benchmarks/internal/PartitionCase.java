package roadcast.benchmarks.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.simulation.Simulator;

/**
 * A graph, a number of parts, and the cut that METIS makes there: its mean over five seeds, by the
 * better of its k-way and recursive modes.
 *
 * @param name {@code grid-ROWS-COLUMNS}, {@code simulated-NODES-SEED} or {@code pemsd7m}
 * @param edges the undirected edges of the graph that METIS was given
 */
record PartitionCase(String name, int parts, int edges, double metisCut) {
  static final int SEEDS = 5;

  /** The cases of {@code metis-cuts.csv}; those on real data only if ROADCAST_DATA is set. */
  static List<PartitionCase> all() throws IOException {
    try (InputStream in = PartitionCase.class.getResourceAsStream("metis-cuts.csv")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .skip(1)
          .map(line -> line.split(",", -1))
          .map(
              cells ->
                  new PartitionCase(
                      cells[0],
                      Integer.parseInt(cells[1]),
                      Integer.parseInt(cells[2]),
                      Math.min(Double.parseDouble(cells[3]), Double.parseDouble(cells[4]))))
          .filter(c -> !c.isReal() || System.getenv("ROADCAST_DATA") != null)
          .toList();
    }
  }

  boolean isReal() {
    return name.equals("pemsd7m");
  }

  RoadGraph graph() throws IOException {
    if (isReal()) {
      return matrix(Path.of(System.getenv("ROADCAST_DATA"), name, "weights.csv"));
    }
    String[] words = name.split("-", -1);
    int first = Integer.parseInt(words[1]);
    int second = Integer.parseInt(words[2]);
    return words[0].equals("grid") ? grid(first, second) : Simulator.network(first, second);
  }

  private static RoadGraph grid(int rows, int columns) {
    RoadGraph.Builder grid = RoadGraph.builder(rows * columns);
    for (int node = 0; node < rows * columns; node++) {
      if (node % columns > 0) {
        grid.add(node - 1, node, 1);
      }
      if (node >= columns) {
        grid.add(node - columns, node, 1);
      }
    }
    return grid.build();
  }

  private static RoadGraph matrix(Path file) throws IOException {
    List<String> rows = Files.readAllLines(file);
    RoadGraph.Builder graph = RoadGraph.builder(rows.size());
    for (int from = 0; from < rows.size(); from++) {
      String[] cells = rows.get(from).split(",", -1);
      for (int to = 0; to < cells.length; to++) {
        graph.add(from, to, Float.parseFloat(cells[to]));
      }
    }
    return graph.build();
  }
}
