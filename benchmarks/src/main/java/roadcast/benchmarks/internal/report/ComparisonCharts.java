package roadcast.benchmarks.internal.report;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import roadcast.benchmarks.internal.breakdown.Condition;
import roadcast.benchmarks.internal.breakdown.ErrorBreakdown;
import roadcast.benchmarks.internal.breakdown.ForecastSample;
import roadcast.benchmarks.internal.breakdown.PackedSeries;
import roadcast.benchmarks.internal.comparison.Comparison;
import roadcast.benchmarks.internal.comparison.ModelResults;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.training.Listener;
import roadcast.training.Scores;

/**
 * What the page's script draws.
 *
 * @param leads each step of the horizon, in words
 */
record ComparisonCharts(List<String> leads, List<Model> models, Sample sample, RoadCharts roads) {
  /** The characters of forecasts that a page holds, for all models together. */
  private static final int TRACE_BUDGET = 5_000_000;

  /** The same for the map and the corridor, where the best models come first. */
  private static final int OVERVIEW_BUDGET = 2_000_000;

  /**
   * Errors are means over seeds. Parts, traces and curves are those of the first seed.
   *
   * @param nodeMae by place, as are the parts
   */
  record Model(
      String label,
      double mae,
      double fitSeconds,
      List<Double> stepMae,
      List<Double> hourMae,
      List<Double> nodeMae,
      List<Integer> parts,
      List<PackedSeries> traces,
      Map<Integer, PackedSeries> overview,
      List<Double> loss,
      List<Double> validationMae) {}

  /**
   * The part of the {@link ForecastSample} that the page holds.
   *
   * @param times of the targets, as [step][origin]: local time, in seconds as if it were UTC
   */
  record Sample(
      List<String> nodes, List<Integer> steps, List<List<Long>> times, List<PackedSeries> truth) {}

  static ComparisonCharts of(Comparison comparison, ForecastSample sample) {
    Dataset dataset = comparison.data().dataset();
    Readings readings = dataset.readings();
    List<PackedSeries> truth = sample.truth(readings);
    int perNode = truth.get(0).values().length() * (1 + 3 * comparison.finished().size());
    List<Integer> kept =
        ForecastSample.spread(truth.size(), Math.max(1, TRACE_BUDGET / perNode)).boxed().toList();
    RoadCharts roads =
        RoadCharts.of(comparison.data(), sample, kept.stream().map(sample.nodes()::get).toList());
    int perModel = roads.truth().values().stream().mapToInt(each -> each.values().length()).sum();
    List<String> overviewed =
        comparison.ranked().stream()
            .map(ModelResults::label)
            .limit(OVERVIEW_BUDGET / Math.max(1, perModel))
            .toList();
    return new ComparisonCharts(
        IntStream.rangeClosed(1, comparison.data().settings().horizon())
            .mapToObj(step -> NumberFormats.lead(comparison, step))
            .toList(),
        comparison.finished().stream()
            .map(
                model ->
                    model(model, kept, roads.places().size(), overviewed.contains(model.label())))
            .toList(),
        new Sample(
            kept.stream().map(sample.nodes()::get).map(readings.nodes()::get).toList(),
            sample.steps(),
            sample.steps().stream().map(step -> times(readings.timeline(), sample, step)).toList(),
            kept.stream().map(truth::get).toList()),
        roads);
  }

  private static List<Long> times(Timeline timeline, ForecastSample sample, int step) {
    return sample.origins().stream()
        .map(origin -> timeline.time((long) origin + step).toEpochSecond(ZoneOffset.UTC))
        .toList();
  }

  private static Model model(
      ModelResults model, List<Integer> kept, int places, boolean overviewed) {
    ErrorBreakdown first = model.first().breakdown();
    List<List<Listener.Epoch>> epochs =
        IntStream.range(0, model.network() ? model.first().metrics().parts() : 0)
            .mapToObj(part -> requireNonNull(model.first().run()).report(part).epochs())
            .filter(part -> !part.isEmpty())
            .toList();
    return new Model(
        model.label(),
        model.mae(),
        model.fitSeconds(),
        rounded(model.means(ComparisonCharts::stepMae)),
        rounded(model.means(ErrorBreakdown::hourMae)),
        rounded(model.means(breakdown -> breakdown.nodeMae().subList(0, places))),
        first.parts().subList(0, places),
        kept.stream().map(first.traces().detailed()::get).toList(),
        overviewed ? first.traces().overview() : Map.of(),
        curve(epochs, Listener.Epoch::loss),
        curve(epochs, Listener.Epoch::validationMae));
  }

  private static List<Double> stepMae(ErrorBreakdown breakdown) {
    return requireNonNull(breakdown.conditions().get(Condition.ALL)).steps().stream()
        .map(Scores.AtStep::mae)
        .toList();
  }

  /** The mean over parts. One that has stopped stays at its last epoch. */
  private static List<Double> curve(
      List<List<Listener.Epoch>> parts, ToDoubleFunction<Listener.Epoch> figure) {
    return rounded(
        IntStream.range(0, parts.stream().mapToInt(List::size).max().orElse(0))
            .mapToDouble(
                epoch ->
                    parts.stream()
                        .map(part -> part.get(Math.min(epoch, part.size() - 1)))
                        .mapToDouble(figure)
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN))
            .toArray());
  }

  private static List<Double> rounded(double[] values) {
    MathContext digits = new MathContext(4);
    return Arrays.stream(values)
        .mapToObj(
            value -> Double.isFinite(value) ? new BigDecimal(value, digits).doubleValue() : value)
        .toList();
  }
}
