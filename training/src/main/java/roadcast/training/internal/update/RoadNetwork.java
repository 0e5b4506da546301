package roadcast.training.internal.update;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.BadInputException;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.read.graph.GraphFile;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.source.NamedDatasets;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.GraphSettings;
import roadcast.datasets.internal.support.ContentHash;
import roadcast.datasets.internal.support.Require;
import roadcast.training.internal.Interruption;
import roadcast.training.internal.run.FitPlan;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.settings.Settings;

/**
 * A graph and coordinates, whose nodes are known by name.
 *
 * @param graph null if none is known
 * @param coordinates one for each node, or none
 */
record RoadNetwork(List<String> nodes, @Nullable RoadGraph graph, List<Coordinates> coordinates) {
  static RoadNetwork of(Dataset dataset) {
    return new RoadNetwork(dataset.readings().nodes(), dataset.graph(), dataset.coordinates());
  }

  /** The one that a run was given, as far as its files still tell. */
  static RoadNetwork of(StoredRun run, Optional<Dataset> own) {
    FitPlan plan = run.plan();
    Settings settings = Settings.of(run.settings());
    RoadNetwork bare = new RoadNetwork(plan.nodes(), null, run.serviceFacts().coordinates());
    return own.map(RoadNetwork::of)
        .filter(stored -> stored.isOf(plan))
        .or(() -> inFile(settings, plan))
        .orElse(bare)
        .on(plan.nodes(), bare);
  }

  private boolean isOf(FitPlan plan) {
    return plan.graph().equals(graph == null ? FitPlan.NO_GRAPH : ContentHash.of(graph));
  }

  private static Optional<RoadNetwork> inFile(Settings settings, FitPlan plan) {
    GraphSettings graph;
    try {
      graph = NamedDatasets.resolve(settings.data(), settings.graph()).graph();
    } catch (BadInputException e) {
      // A public dataset has left the cache.
      return Optional.empty();
    }
    Path file = graph.file();
    if (file == null || !Files.isRegularFile(file) || plan.graph().equals(FitPlan.NO_GRAPH)) {
      return Optional.empty();
    }
    Optional<RoadNetwork> same =
        Stream.of(plan.allNodes(), plan.nodes())
            .distinct()
            .flatMap(names -> read(file, graph, names).stream())
            .map(all -> all.on(plan.nodes()))
            .filter(network -> network.isOf(plan))
            .findFirst();
    Require.that(
        same.isPresent() || !settings.needsGraph(),
        file.toString(),
        "it is no longer the graph that the run was trained on",
        "To take it as it is now, name it with graph.file=FILE");
    return same;
  }

  private static Optional<RoadNetwork> read(Path file, GraphSettings graph, List<String> names) {
    try {
      NodeNaming naming = NodeNaming.of(!NodeNaming.areNumbered(names));
      GraphFile.Result read = GraphFile.read(file, graph, names, naming, new ReadNotes());
      return Optional.of(new RoadNetwork(names, read.graph(), read.coordinates()));
    } catch (BadInputException e) {
      Interruption.check();
      return Optional.empty();
    }
  }

  RoadNetwork on(List<String> names) {
    return on(names, new RoadNetwork(List.of(), null, List.of()));
  }

  /** The network of the given nodes. Another supplies the edges and places that this one lacks. */
  RoadNetwork on(List<String> names, RoadNetwork other) {
    Map<String, Integer> places = Splice.places(names);
    Set<String> covered = graph == null ? Set.of() : new HashSet<>(nodes);
    RoadGraph.Builder edges = RoadGraph.builder(names.size());
    addEdges(edges, places, Set.of());
    other.addEdges(edges, places, covered);

    Map<String, Coordinates> located = new HashMap<>();
    for (RoadNetwork network : List.of(other, this)) {
      for (int node = 0; node < network.coordinates.size(); node++) {
        located.put(network.nodes.get(node), network.coordinates.get(node));
      }
    }
    return new RoadNetwork(
        names,
        graph == null && other.graph == null ? null : edges.build(),
        located.keySet().containsAll(names)
            ? names.stream().map(name -> requireNonNull(located.get(name))).toList()
            : List.of());
  }

  /** Leaves out those whose ends are both {@code covered}. */
  private void addEdges(RoadGraph.Builder into, Map<String, Integer> places, Set<String> covered) {
    if (graph != null) {
      graph.forEachEdge(
          (from, to, weight) -> {
            Integer start = places.get(nodes.get(from));
            Integer end = places.get(nodes.get(to));
            boolean known = covered.contains(nodes.get(from)) && covered.contains(nodes.get(to));
            if (start != null && end != null && !known) {
              into.add(start, end, weight);
            }
          });
    }
  }

  RoadNetwork withoutGraph() {
    return new RoadNetwork(nodes, null, coordinates);
  }
}
