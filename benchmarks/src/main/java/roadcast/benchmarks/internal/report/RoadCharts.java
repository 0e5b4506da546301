package roadcast.benchmarks.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.ForecastSample;
import roadcast.benchmarks.internal.breakdown.PackedSeries;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.training.internal.pipeline.PreparedData;

/**
 * What a report draws of the roads themselves: the map, a corridor, and speed against flow.
 *
 * @param places every node, if there are coordinates
 * @param joins pairs of places, which sketch the roads between nodes that are only points
 * @param step the place of {@code truth}'s step among those of the sample
 * @param truth by node, for the corridor and the map
 * @param diagrams for each of the sample's nodes, if the data has both flow and speed
 */
record RoadCharts(
    List<Place> places,
    List<List<Integer>> joins,
    List<Stop> corridor,
    int step,
    Map<Integer, PackedSeries> truth,
    List<Diagram> diagrams) {
  private static final int MOST_POINTS = 1_500;

  record Place(
      String name, double latitude, double longitude, Coordinates.@Nullable Offset toEnd) {}

  record Stop(int node, String name) {}

  record Diagram(PackedSeries flow, PackedSeries speed) {}

  static RoadCharts of(PreparedData data, ForecastSample sample, List<Integer> drawn) {
    Readings readings = data.dataset().readings();
    int[] located = IntStream.range(0, data.dataset().coordinates().size()).toArray();
    return new RoadCharts(
        places(data.dataset(), located),
        joins(data.dataset(), located),
        sample.corridor().stream().map(node -> new Stop(node, readings.nodes().get(node))).toList(),
        sample.overviewStep(),
        sample.overviewTruth(readings),
        diagrams(data, drawn));
  }

  private static List<Place> places(Dataset dataset, int[] nodes) {
    List<Place> places = new ArrayList<>();
    for (int node : nodes) {
      Coordinates at = dataset.coordinates().get(node);
      places.add(
          new Place(
              dataset.readings().nodes().get(node), at.latitude(), at.longitude(), at.toEnd()));
    }
    return places;
  }

  /** The sketch of the roads among some located nodes, by their positions in that list. */
  static List<List<Integer>> joins(Dataset dataset, int[] nodes) {
    List<Place> places = places(dataset, nodes);
    RoadGraph graph = dataset.graph();
    boolean points = !places.isEmpty() && places.stream().allMatch(place -> place.toEnd() == null);
    return graph != null && points ? joins(graph.select(nodes).undirected(), places) : List.of();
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

  private static List<Diagram> diagrams(PreparedData data, List<Integer> nodes) {
    OptionalInt flow = feature(data.dataset(), Quantity.FLOW);
    OptionalInt speed = feature(data.dataset(), Quantity.SPEED);
    Readings readings = data.dataset().readings();
    return flow.isEmpty() || speed.isEmpty()
        ? List.of()
        : nodes.stream()
            .map(
                node ->
                    new Diagram(
                        spread(readings, flow.getAsInt(), node),
                        spread(readings, speed.getAsInt(), node)))
            .toList();
  }

  private static OptionalInt feature(Dataset dataset, Quantity wanted) {
    List<String> names = dataset.readings().features();
    return IntStream.range(0, names.size())
        .filter(
            i ->
                i == 0
                    ? dataset.quantity() == wanted
                    : Quantity.mentioned(names.get(i)).equals(Optional.of(wanted)))
        .findFirst();
  }

  private static PackedSeries spread(Readings readings, int feature, int node) {
    return PackedSeries.of(
        ForecastSample.spread(readings.steps(), MOST_POINTS)
            .mapToDouble(step -> readings.value(feature, node, step))
            .toArray());
  }
}
