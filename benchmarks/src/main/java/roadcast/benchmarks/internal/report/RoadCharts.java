package roadcast.benchmarks.internal.report;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.benchmarks.internal.breakdown.ForecastSample;
import roadcast.benchmarks.internal.breakdown.PackedSeries;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.read.series.Features;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.datasets.internal.support.Words;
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
  private static final Pattern PER = Pattern.compile("/|\\bper\\b");

  record Stop(int node, String name) {}

  record Diagram(PackedSeries flow, PackedSeries speed, String flowTitle, String speedTitle) {}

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
    List<String> names = readings.features();
    String unit = data.dataset().unit();
    return flow.isEmpty() || speed.isEmpty()
        ? List.of()
        : nodes.stream()
            .map(
                node ->
                    new Diagram(
                        spread(readings, flow.getAsInt(), node),
                        spread(readings, speed.getAsInt(), node),
                        flowTitle(
                            names.get(flow.getAsInt()),
                            flow.getAsInt() == 0 ? unit : null,
                            readings.timeline().interval()),
                        speedTitle(
                            names.get(speed.getAsInt()), speed.getAsInt() == 0 ? unit : null)))
            .toList();
  }

  /** A flow is a count for each step, unless its unit or its name says that it is a rate. */
  static String flowTitle(String name, @Nullable String unit, Duration interval) {
    if (unit != null && (PER.matcher(unit).find() || Features.ratePeriod(unit).isPresent())) {
      return Words.heading("Flow", unit);
    }
    Duration period = Features.ratePeriod(name).orElse(interval);
    String per =
        "per " + (period.equals(Duration.ofHours(1)) ? "hour" : NumberFormats.span(period));
    return Words.heading("Flow", unit == null ? per : unit + " " + per);
  }

  static String speedTitle(String name, @Nullable String unit) {
    return Words.heading(
        "Speed", unit != null ? unit : Quantity.unit(name).orElse("in the data's units"));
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
