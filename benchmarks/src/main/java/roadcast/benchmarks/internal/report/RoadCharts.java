package roadcast.benchmarks.internal.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import roadcast.benchmarks.internal.breakdown.ForecastSample;
import roadcast.benchmarks.internal.breakdown.PackedSeries;
import roadcast.datasets.Readings;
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
    List<RoadSketch.Place> places,
    List<List<Integer>> joins,
    List<Stop> corridor,
    int step,
    Map<Integer, PackedSeries> truth,
    List<Diagram> diagrams) {
  private static final int MOST_POINTS = 1_500;

  record Stop(int node, String name) {}

  record Diagram(PackedSeries flow, PackedSeries speed) {}

  static RoadCharts of(PreparedData data, ForecastSample sample, List<Integer> drawn) {
    Readings readings = data.dataset().readings();
    int[] located = IntStream.range(0, data.dataset().coordinates().size()).toArray();
    RoadSketch sketch = RoadSketch.of(data.dataset(), located);
    return new RoadCharts(
        sketch.places(),
        sketch.joins(),
        sample.corridor().stream().map(node -> new Stop(node, readings.nodes().get(node))).toList(),
        sample.overviewStep(),
        sample.overviewTruth(readings),
        diagrams(data, drawn));
  }

  /** The sketch of the roads among some located nodes, by their positions in that list. */
  static List<List<Integer>> joins(Dataset dataset, int[] nodes) {
    return RoadSketch.of(dataset, nodes).joins();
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
