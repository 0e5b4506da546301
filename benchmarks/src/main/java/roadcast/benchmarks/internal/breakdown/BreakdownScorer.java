package roadcast.benchmarks.internal.breakdown;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.prepare.TravelTimeIndex;
import roadcast.datasets.internal.settings.DataSettings;
import roadcast.models.Predictions;
import roadcast.training.Scores;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.pipeline.TrainedRun;
import roadcast.training.internal.run.Metrics;
import roadcast.training.internal.run.PartLayout;
import roadcast.training.internal.run.StoredRun;
import roadcast.training.internal.scoring.ErrorSums;
import roadcast.training.internal.scoring.ForecastBatch;
import roadcast.training.internal.scoring.Scorer;
import roadcast.training.internal.scoring.StitchedModel;

/** Makes an {@link ErrorBreakdown}. Only one batch of forecasts is in memory at a time. */
public final class BreakdownScorer {
  /** Enough for a mean by hour and by node, and a few percent of a large run's scoring. */
  private static final int SAMPLED_ORIGINS = 480;

  private static final int HOURS = 24;

  private final PreparedData data;
  private final Readings readings;
  private final int[] origins;
  private final int horizon;
  private final int batch;
  private final @Nullable List<String> holidays;
  private final Map<Condition, ErrorSums> conditions = new EnumMap<>(Condition.class);
  private final GroupMeans byOrigin;
  private final GroupMeans squaresByOrigin;
  private final GroupMeans byHour = new GroupMeans(HOURS);
  private final GroupMeans byNode;
  private final TraceRecorder traces;
  private double forecastMillis = Double.NaN;

  private BreakdownScorer(
      PreparedData data,
      ForecastSample sample,
      int batch,
      int mostOrigins,
      @Nullable List<String> holidays) {
    this.holidays = holidays;
    Split.Origins range = origins(data);
    this.data = data;
    this.readings = data.dataset().readings();
    this.origins =
        ForecastSample.spread(range.count(), mostOrigins).map(i -> range.first() + i).toArray();
    this.horizon = data.settings().horizon();
    this.batch = batch;
    this.squaresByOrigin = new GroupMeans(origins.length);
    this.byOrigin = new GroupMeans(origins.length);
    this.byNode = new GroupMeans(readings.nodes().size());
    this.traces = new TraceRecorder(sample);
  }

  /** Those of the test part, or of validation if there is none. */
  public static Split.Origins origins(PreparedData data) {
    int horizon = data.settings().horizon();
    return data.split().hasTest() ? data.split().test(horizon) : data.split().validation(horizon);
  }

  /** Scores every origin under every condition, with the holidays as in {@link ErrorBreakdown}. */
  public static ErrorBreakdown full(TrainedRun trained, @Nullable List<String> holidays) {
    StoredRun run = trained.stored();
    PreparedData data = trained.data();
    try (StitchedModel model =
        StitchedModel.of(run, data.settings(), data.covariates().covariates(), trained.scoring())) {
      BreakdownScorer scorer =
          new BreakdownScorer(
              data, ForecastSample.of(data), batch(model, data), Integer.MAX_VALUE, holidays);
      MeasureSums measures = new MeasureSums(data, origins(data));
      Intervals intervals = run.intervals();
      scorer.scoreAll(
          some -> {
            ForecastBatch found = model.forecast(scorer.readings, some).get(0);
            scorer
                .trace(some, found, intervals)
                .ifPresent(bounds -> measures.addQuantiles(some, found, intervals, bounds));
            return found.forecasts().point();
          },
          measures);
      scorer.scoreOutages(model);
      return scorer.breakdown(scorer.scores(), measures.sums(), run.layout().subgraphs());
    }
  }

  /** The same for forecasts that are given, which have no quantiles and meet no outages. */
  public static ErrorBreakdown full(
      PointSource source, PreparedData data, @Nullable List<String> holidays) {
    BreakdownScorer scorer =
        new BreakdownScorer(
            data, ForecastSample.of(data), PointSource.batch(data), Integer.MAX_VALUE, holidays);
    MeasureSums measures = new MeasureSums(data, origins(data));
    scorer.scoreAll(some -> scorer.trace(some, source), measures);
    return scorer.breakdown(scorer.scores(), measures.sums(), List.of());
  }

  /** Takes the scores from the run, and the breakdowns from a sample of origins. */
  public static ErrorBreakdown sampled(StoredRun run, PreparedData data, ForecastSample sample) {
    try (StitchedModel model =
        StitchedModel.of(
            run, data.settings(), data.covariates().covariates(), TrainedRun.onCpu(run))) {
      BreakdownScorer scorer =
          new BreakdownScorer(data, sample, batch(model, data), SAMPLED_ORIGINS, null);
      scorer.score(some -> model.predict(scorer.readings, some), Optional.empty());
      Intervals intervals = run.intervals();
      for (int[] some : scorer.batches(sample)) {
        scorer.trace(some, model.forecast(scorer.readings, some).get(0), intervals);
      }
      Metrics metrics = run.metrics();
      Scores all = Objects.requireNonNullElse(metrics.test(), metrics.validation());
      return scorer.breakdown(Map.of(Condition.ALL, all), Map.of(), run.layout().subgraphs());
    }
  }

  /** Takes the scores from all origins, and the breakdowns from the same sample. */
  public static ErrorBreakdown sampled(
      PointSource source, PreparedData data, ForecastSample sample) {
    BreakdownScorer scorer =
        new BreakdownScorer(data, sample, PointSource.batch(data), SAMPLED_ORIGINS, null);
    scorer.score(source, Optional.empty());
    scorer.batches(sample).forEach(some -> scorer.trace(some, source));
    return scorer.breakdown(
        Map.of(Condition.ALL, source.scores(data, origins(data))), Map.of(), List.of());
  }

  private Predictions trace(int[] some, PointSource source) {
    Predictions forecasts = source.predict(some);
    traces.add(some, List.of(forecasts));
    return forecasts;
  }

  /** Returns the bounds that it keeps too; none if validation was too short to give them. */
  private Optional<Intervals.Bounds> trace(int[] some, ForecastBatch found, Intervals intervals) {
    Predictions point = found.forecasts().point();
    if (!intervals.reaches(CoverageSums.LEVEL)) {
      traces.add(some, List.of(point));
      return Optional.empty();
    }
    Intervals.Bounds bounds =
        intervals.around(found.recent(), found.forecasts(), CoverageSums.LEVEL);
    traces.add(some, List.of(point, bounds.lower(), bounds.upper()));
    return Optional.of(bounds);
  }

  private static int batch(StitchedModel model, PreparedData data) {
    return Scorer.batch(model, data.dataset().readings().nodes().size());
  }

  private Map<Condition, Scores> scores() {
    Map<Condition, Scores> scores = new EnumMap<>(Condition.class);
    conditions.forEach((condition, sums) -> scores.put(condition, sums.scores()));
    return scores;
  }

  /** Every origin, by the conditions that need no other input, and by every measure. */
  private void scoreAll(PointSource source, MeasureSums measures) {
    score(
        some -> {
          Predictions forecasts = source.predict(some);
          measures.add(some, forecasts);
          return forecasts;
        },
        data.congestion().map(way -> TravelTimeIndex.of(data.training(), way)));
  }

  private ErrorSums sums(Condition condition) {
    return conditions.computeIfAbsent(condition, unused -> new ErrorSums(horizon));
  }

  private List<int[]> batches(ForecastSample sample) {
    return batches(sample.origins().stream().mapToInt(Integer::intValue).toArray());
  }

  private List<int[]> batches(int[] all) {
    return IntStream.iterate(0, first -> first < all.length, first -> first + batch)
        .mapToObj(first -> Arrays.copyOfRange(all, first, Math.min(all.length, first + batch)))
        .toList();
  }

  private void score(PointSource source, Optional<TravelTimeIndex> congestion) {
    TravelTimeIndex index = congestion.orElse(null);
    ErrorSums all = sums(Condition.ALL);
    ErrorSums peak = sums(Condition.PEAK);
    ErrorSums offPeak = sums(Condition.OFF_PEAK);
    ErrorSums congested = index == null ? null : sums(Condition.CONGESTED);
    ErrorSums holiday = holidays == null ? null : sums(Condition.HOLIDAY);
    Set<LocalDate> daysOff =
        Stream.ofNullable(holidays)
            .flatMap(List::stream)
            .map(LocalDate::parse)
            .collect(Collectors.toSet());
    for (int[] some : batches(origins)) {
      int first = Arrays.binarySearch(origins, some[0]);
      int[] hours = new int[some.length * horizon];
      ErrorSums[] periods = new ErrorSums[hours.length];
      boolean[] onHoliday = new boolean[hours.length];
      for (int target = 0; target < hours.length; target++) {
        LocalDateTime time =
            readings.timeline().time((long) some[target / horizon] + target % horizon);
        hours[target] = time.getHour();
        onHoliday[target] = daysOff.contains(time.toLocalDate());
        periods[target] = data.settings().peak().includes(time) ? peak : offPeak;
      }
      Scorer.forEachTarget(
          readings,
          some,
          source.predict(some),
          (node, window, step, forecast, truth) -> {
            int target = window * horizon + step;
            all.add(step, forecast, truth);
            periods[target].add(step, forecast, truth);
            if (index != null && congested != null && index.isCongested(node, (float) truth)) {
              congested.add(step, forecast, truth);
            }
            if (holiday != null && onHoliday[target]) {
              holiday.add(step, forecast, truth);
            }
            double error = Math.abs(forecast - truth);
            byOrigin.add(first + window, error);
            squaresByOrigin.add(first + window, error * error);
            byHour.add(hours[target], error);
            byNode.add(node, error);
          });
    }
  }

  /** This pass is the one that is timed, as it asks for nothing but the forecasts. */
  private void scoreOutages(StitchedModel model) {
    Timeline timeline = readings.timeline();
    Outages outages =
        new Outages(timeline, readings.nodes().size(), origins[0], data.split().testEnd());
    long reach = (long) model.lookback() + data.settings().data().carryForward().steps(timeline);
    boolean zeros = data.settings().data().outages() == DataSettings.OutageFill.ZERO;
    ErrorSums all = sums(Condition.OUTAGE);
    ErrorSums hidden = sums(Condition.OUTAGE_HIDDEN);
    long nanos = 0;
    for (int[] some : batches(origins)) {
      int from = (int) Math.max(0, some[0] - reach);
      Readings seen = outages.apply(readings, from, some[some.length - 1], zeros);
      int[] within = Arrays.stream(some).map(origin -> origin - from).toArray();
      long start = System.nanoTime();
      Predictions forecasts = model.predict(seen, within);
      nanos += System.nanoTime() - start;
      Scorer.forEachTarget(
          readings,
          some,
          forecasts,
          (node, window, step, forecast, truth) -> {
            all.add(step, forecast, truth);
            if (outages.hides(node, some[window] - 1)) {
              hidden.add(step, forecast, truth);
            }
          });
    }
    forecastMillis = (double) nanos / 1e6 / origins.length;
  }

  private ErrorBreakdown breakdown(
      Map<Condition, Scores> scores, Map<Measure, Measure.Ratio> measures, List<PartLayout> parts) {
    return new ErrorBreakdown(
        scores,
        measures,
        forecastMillis,
        byOrigin.sums(),
        squaresByOrigin.sums(),
        byOrigin.counts(),
        byHour.means(),
        byNode.means(),
        mainParts(parts),
        traces.traces(),
        holidays);
  }

  private List<Integer> mainParts(List<PartLayout> parts) {
    int[] main = new int[readings.nodes().size()];
    float[] largest = new float[main.length];
    for (int part = 0; part < parts.size(); part++) {
      PartLayout layout = parts.get(part);
      for (int index = 0; index < layout.owned(); index++) {
        if (layout.weight(index) > largest[layout.node(index)]) {
          largest[layout.node(index)] = layout.weight(index);
          main[layout.node(index)] = part;
        }
      }
    }
    return Arrays.stream(main).boxed().toList();
  }
}
