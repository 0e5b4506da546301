package roadcast.datasets.internal.read;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import roadcast.datasets.BadInputException;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.read.graph.GraphFile;
import roadcast.datasets.internal.read.series.NodeNaming;
import roadcast.datasets.internal.read.source.ReadNotes;
import roadcast.datasets.internal.settings.GraphSettings;

/** Reads a graph's file for a dataset of which only some nodes may be kept. */
final class SelectedGraph {
  private SelectedGraph() {}

  /**
   * The graph among the kept nodes. It is made for all of the source's nodes and then cut down, so
   * that positions and weights mean what they do without a selection. A file that does not suit
   * those may still be of a store's own nodes, or name the kept ones.
   *
   * @param read the nodes before the selection
   */
  static GraphFile.Result read(
      Path file,
      GraphSettings settings,
      Dataset kept,
      List<String> read,
      NodeNaming naming,
      ReadNotes notes) {
    List<String> nodes = kept.readings().nodes();
    if (kept.sourceNodes().isEmpty()) {
      return GraphFile.read(file, settings, nodes, naming, notes);
    }
    BadInputException first = null;
    for (List<String> all : new LinkedHashSet<>(List.of(kept.allNodes(), read, nodes))) {
      boolean ordered = all.equals(kept.allNodes()) || all.equals(read);
      ReadNotes own = new ReadNotes();
      try {
        GraphFile.Result whole =
            GraphFile.read(
                file,
                settings,
                all,
                new HashSet<>(nodes)::contains,
                ordered ? naming : NodeNaming.SELECTED,
                own);
        notes.understood().addAll(own.understood());
        notes.warnings().addAll(own.warnings());
        return cut(whole, all, nodes);
      } catch (BadInputException e) {
        first = first == null ? e : first;
      }
    }
    throw requireNonNull(first);
  }

  private static GraphFile.Result cut(
      GraphFile.Result whole, List<String> all, List<String> nodes) {
    Map<String, Integer> positions = new HashMap<>();
    all.forEach(name -> positions.put(name, positions.size()));
    int[] chosen = nodes.stream().mapToInt(name -> requireNonNull(positions.get(name))).toArray();
    RoadGraph graph = whole.graph();
    List<Coordinates> places = whole.coordinates();
    return new GraphFile.Result(
        graph == null ? null : graph.select(chosen),
        places.isEmpty() ? places : Arrays.stream(chosen).mapToObj(places::get).toList());
  }
}
