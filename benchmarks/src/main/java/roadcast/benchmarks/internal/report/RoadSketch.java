package roadcast.benchmarks.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;

/**
 * A network as {@code map.js} draws it.
 *
 * @param joins pairs of places, which sketch the roads between nodes that are only points
 */
public record RoadSketch(List<Place> places, List<List<Integer>> joins) {
  public record Place(
      String name, double latitude, double longitude, Coordinates.@Nullable Offset toEnd) {}

  /** Of some located nodes of a dataset. */
  static RoadSketch of(Dataset dataset, int[] nodes) {
    RoadGraph graph = dataset.graph();
    return of(
        IntStream.of(nodes).mapToObj(dataset.readings().nodes()::get).toList(),
        IntStream.of(nodes).mapToObj(dataset.coordinates()::get).toList(),
        graph == null ? null : graph.select(nodes));
  }

  /** Empty if there are no coordinates. */
  public static RoadSketch of(
      List<String> names, List<Coordinates> coordinates, @Nullable RoadGraph graph) {
    List<Place> places = new ArrayList<>();
    for (Coordinates at : coordinates) {
      places.add(new Place(names.get(places.size()), at.latitude(), at.longitude(), at.toEnd()));
    }
    boolean points = !places.isEmpty() && places.stream().allMatch(place -> place.toEnd() == null);
    return new RoadSketch(
        places, graph != null && points ? joins(graph.undirected(), places) : List.of());
  }

  /** Each node's nearest neighbour, and its nearest on the far side from that one. */
  private static List<List<Integer>> joins(RoadGraph graph, List<Place> places) {
    Set<List<Integer>> joins = new LinkedHashSet<>();
    for (int node = 0; node < graph.nodes(); node++) {
      Place at = places.get(node);
      List<Integer> near =
          IntStream.range(graph.firstEdge(node), graph.firstEdge(node + 1))
              .mapToObj(graph::target)
              .filter(other -> dot(at, places.get(other), places.get(other)) > 0)
              .sorted(
                  Comparator.comparingDouble(
                      other -> dot(at, places.get(other), places.get(other))))
              .toList();
      for (int other : near) {
        boolean opposite = dot(at, places.get(near.get(0)), places.get(other)) < 0;
        if (opposite || other == near.get(0)) {
          joins.add(List.of(Math.min(node, other), Math.max(node, other)));
        }
        if (opposite) {
          break;
        }
      }
    }
    return List.copyOf(joins);
  }

  /** The product of the ways from a place to two others. */
  private static double dot(Place from, Place one, Place other) {
    double squeeze = Math.pow(Math.cos(Math.toRadians(from.latitude())), 2);
    return (one.latitude() - from.latitude()) * (other.latitude() - from.latitude())
        + squeeze * (one.longitude() - from.longitude()) * (other.longitude() - from.longitude());
  }
}
