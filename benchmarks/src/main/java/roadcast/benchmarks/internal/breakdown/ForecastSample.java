package roadcast.benchmarks.internal.breakdown;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Split;
import roadcast.training.internal.pipeline.PreparedData;

/**
 * The nodes, origins and steps whose forecasts a report draws. They depend on the data alone.
 *
 * @param nodes from the most variable to the steadiest
 * @param steps counted from 0
 * @param corridor a stretch of road, in order; empty if there is none
 * @param overview the nodes of the corridor and of a map, which are drawn at one step only
 */
public record ForecastSample(
    List<Integer> nodes,
    List<Integer> origins,
    List<Integer> steps,
    List<Integer> corridor,
    List<Integer> overview) {
  private static final int MOST_NODES = 48;
  private static final int MOST_ORIGINS = 288;
  private static final int MOST_STEPS = 12;
  private static final int MOST_MAPPED = 1_000;
  private static final int CORRIDOR_STARTS = 12;

  /** A day or more of the scored part, from the start of a weekday where there is room. */
  public static ForecastSample of(PreparedData data) {
    Readings readings = data.dataset().readings();
    Timeline timeline = readings.timeline();
    Split.Origins range = BreakdownScorer.origins(data);
    int stride = (timeline.slotsPerDay() + MOST_ORIGINS - 1) / MOST_ORIGINS;
    int first =
        IntStream.rangeClosed(range.first(), range.end() - stride * MOST_ORIGINS)
            .filter(step -> timeline.slot(step) == 0)
            .filter(step -> Timeline.Days.WEEKDAYS.include(timeline.time(step)))
            .findFirst()
            .orElse(range.first());
    List<Integer> origins =
        Stream.iterate(first, step -> step < range.end(), step -> step + stride)
            .limit(MOST_ORIGINS)
            .toList();
    double[] variances =
        IntStream.range(0, readings.nodes().size())
            .mapToDouble(node -> variance(readings, node, origins))
            .toArray();
    List<Integer> ranked =
        IntStream.range(0, variances.length)
            .boxed()
            .sorted(Comparator.comparingDouble(node -> -variances[node]))
            .toList();
    List<Integer> corridor =
        Corridor.through(ranked.stream().limit(CORRIDOR_STARTS).toList(), data);
    boolean mapped = !data.dataset().coordinates().isEmpty() && ranked.size() <= MOST_MAPPED;
    return new ForecastSample(
        spread(ranked.size(), MOST_NODES).mapToObj(ranked::get).toList(),
        origins,
        spread(data.settings().horizon(), MOST_STEPS).boxed().toList(),
        corridor,
        mapped ? ranked : corridor);
  }

  /** The place among the steps of the overview's, which is the middle one. */
  public int overviewStep() {
    return (steps.size() - 1) / 2;
  }

  /** The readings of the overview. */
  public Map<Integer, PackedSeries> overviewTruth(Readings readings) {
    int step = steps.get(overviewStep());
    Map<Integer, PackedSeries> truth = new TreeMap<>();
    for (int node : overview) {
      truth.put(
          node,
          PackedSeries.of(
              origins.stream().mapToDouble(at -> readings.value(0, node, at + step)).toArray()));
    }
    return truth;
  }

  /** Up to {@code most} of the numbers below {@code size}, evenly from the first to the last. */
  public static IntStream spread(int size, int most) {
    int count = Math.min(size, most);
    return IntStream.range(0, count).map(i -> (int) (i * (size - 1L) / Math.max(1, count - 1)));
  }

  /** Missing readings count as the mean, so that a node with few ranks low. */
  private static double variance(Readings readings, int node, List<Integer> steps) {
    double[] values =
        steps.stream()
            .mapToDouble(step -> readings.value(0, node, step))
            .filter(Double::isFinite)
            .toArray();
    double mean = Arrays.stream(values).average().orElse(0);
    return Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum() / steps.size();
  }

  /** Each node's readings, as [step][origin]. */
  public List<PackedSeries> truth(Readings readings) {
    return nodes.stream()
        .map(
            node ->
                PackedSeries.of(
                    steps.stream()
                        .flatMap(step -> origins.stream().map(origin -> origin + step))
                        .mapToDouble(target -> readings.value(0, node, target))
                        .toArray()))
        .toList();
  }
}
