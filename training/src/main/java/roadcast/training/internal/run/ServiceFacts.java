package roadcast.training.internal.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.RoadGraph;
import roadcast.datasets.internal.Coordinates;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.prepare.Split;
import roadcast.models.ModelState;

/**
 * What a run keeps for {@code serve}, which has none of the training data.
 *
 * @param coordinates one for each node, or none
 * @param neighbours undirected, with each node's few heaviest edges
 * @param profileMae the daily profile's error on the ranked target in validation
 */
public record ServiceFacts(List<Coordinates> coordinates, RoadGraph neighbours, double profileMae) {
  private static final int MOST_NEIGHBOURS = 6;

  /** Those of a run that stored none. */
  static ServiceFacts none(int nodes) {
    return new ServiceFacts(List.of(), RoadGraph.builder(nodes).build(), Double.NaN);
  }

  public static ServiceFacts of(
      Dataset dataset, RoadGraph graph, DailyProfile profile, Split split) {
    RoadGraph all = graph.undirected();
    RoadGraph.Builder near = RoadGraph.builder(all.nodes());
    for (int node = 0; node < all.nodes(); node++) {
      int from = node;
      IntStream.range(all.firstEdge(node), all.firstEdge(node + 1))
          .boxed()
          .sorted(Comparator.comparingDouble(edge -> -all.weight(edge)))
          .limit(MOST_NEIGHBOURS)
          .forEach(edge -> near.add(from, all.target(edge), 1));
    }
    return new ServiceFacts(
        dataset.coordinates(),
        near.build().undirected(),
        profileMae(dataset.readings().slice(split.trainingEnd(), split.validationEnd()), profile));
  }

  private static double profileMae(Readings readings, DailyProfile profile) {
    int[] slots = IntStream.range(0, readings.steps()).map(readings.timeline()::slot).toArray();
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (int node = 0; node < readings.nodes().size(); node++) {
      for (int step = 0; step < slots.length; step++) {
        float error = readings.value(0, node, step) - profile.mean(0, node, slots[step]);
        if (!Float.isNaN(error)) {
          errors.accept(Math.abs(error));
        }
      }
    }
    return errors.getAverage();
  }

  ModelState toState() {
    IntStream.Builder edges = IntStream.builder();
    neighbours.forEachEdge((from, to, weight) -> edges.add(from).add(to));
    return new ModelState()
        .putDoubles("profile_mae", profileMae)
        .putInts("edges", edges.build().toArray())
        .putDoubles(
            "places", coordinates.stream().flatMapToDouble(ServiceFacts::numbers).toArray());
  }

  private static DoubleStream numbers(Coordinates at) {
    Coordinates.Offset end =
        Objects.requireNonNullElse(at.toEnd(), new Coordinates.Offset(Double.NaN, Double.NaN));
    return DoubleStream.of(at.latitude(), at.longitude(), end.north(), end.east());
  }

  static ServiceFacts of(ModelState state, int nodes) {
    int[] edges = state.ints("edges");
    RoadGraph.Builder graph = RoadGraph.builder(nodes);
    for (int at = 0; at < edges.length; at += 2) {
      graph.add(edges[at], edges[at + 1], 1);
    }
    double[] places = state.doubles("places");
    List<Coordinates> coordinates = new ArrayList<>();
    for (int at = 0; at < places.length; at += 4) {
      Coordinates.Offset end = new Coordinates.Offset(places[at + 2], places[at + 3]);
      coordinates.add(
          new Coordinates(places[at], places[at + 1], Double.isNaN(end.north()) ? null : end));
    }
    return new ServiceFacts(coordinates, graph.build(), state.doubles("profile_mae")[0]);
  }
}
