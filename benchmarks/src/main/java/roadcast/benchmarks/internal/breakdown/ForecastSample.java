package roadcast.benchmarks.internal.breakdown;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Split;
import roadcast.models.Predictions;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.scoring.ForecastBatch;
import roadcast.training.internal.scoring.StitchedModel;

/**
 * The nodes, origins and steps whose forecasts a report draws. They depend on the data alone.
 *
 * @param nodes from the most variable to the steadiest
 * @param steps counted from 0
 */
public record ForecastSample(List<Integer> nodes, List<Integer> origins, List<Integer> steps) {
  private static final int MOST_NODES = 48;
  private static final int MOST_ORIGINS = 288;
  private static final int MOST_STEPS = 12;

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
    return new ForecastSample(
        spread(ranked.size(), MOST_NODES).mapToObj(ranked::get).toList(),
        origins,
        spread(data.settings().horizon(), MOST_STEPS).boxed().toList());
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

  /** A model's forecasts and bounds. Those are missing if validation was too short to give them. */
  List<PackedSeries> forecasts(
      StitchedModel model, Intervals intervals, Readings readings, int batch) {
    return forecasts(
        some -> {
          ForecastBatch found = model.forecast(readings, some).get(0);
          if (!intervals.reaches(CoverageSums.LEVEL)) {
            return List.of(found.forecasts().point());
          }
          Intervals.Bounds bounds =
              intervals.around(found.recent(), found.forecasts(), CoverageSums.LEVEL);
          return List.of(found.forecasts().point(), bounds.lower(), bounds.upper());
        },
        batch);
  }

  /** Each node's forecasts, and any lower and upper bounds, as [which][step][origin]. */
  List<PackedSeries> forecasts(Function<int[], List<Predictions>> source, int batch) {
    double[][] values = new double[nodes.size()][3 * steps.size() * origins.size()];
    Arrays.stream(values).forEach(series -> Arrays.fill(series, Double.NaN));
    for (int first = 0; first < origins.size(); first += batch) {
      int[] some = origins.stream().skip(first).limit(batch).mapToInt(Integer::intValue).toArray();
      int row = 0;
      for (Predictions which : source.apply(some)) {
        for (int step : steps) {
          int start = row++ * origins.size() + first;
          for (int node = 0; node < values.length; node++) {
            for (int window = 0; window < some.length; window++) {
              values[node][start + window] = which.get(nodes.get(node), window, step);
            }
          }
        }
      }
    }
    return Arrays.stream(values).map(PackedSeries::of).toList();
  }
}
