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
  private final Means byOrigin;
  private final Means squaresByOrigin;
  private final Means byHour = new Means(HOURS);
  private final Means byNode;
  private final Map<Measure, Measure.Ratio> measured = new EnumMap<>(Measure.class);
  private double forecastMillis = Double.NaN;

  private BreakdownScorer(
      PreparedData data, int batch, int mostOrigins, @Nullable List<String> holidays) {
    this.holidays = holidays;
    Split.Origins range = origins(data);
    this.data = data;
    this.readings = data.dataset().readings();
    this.origins =
        ForecastSample.spread(range.count(), mostOrigins).map(i -> range.first() + i).toArray();
    this.horizon = data.settings().horizon();
    this.batch = batch;
    this.squaresByOrigin = new Means(origins.length);
    this.byOrigin = new Means(origins.length);
    this.byNode = new Means(readings.nodes().size());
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
          new BreakdownScorer(data, batch(model, data), Integer.MAX_VALUE, holidays);
      MeasureSums measures = new MeasureSums(data);
      Intervals intervals = run.intervals();
      scorer.forecastMillis = 0;
      scorer.scoreAll(
          some -> {
            long start = System.nanoTime();
            ForecastBatch found = model.forecast(scorer.readings, some).get(0);
            scorer.forecastMillis +=
                (double) (System.nanoTime() - start) / 1e6 / scorer.origins.length;
            measures.addQuantiles(found, intervals);
            return found.forecasts().point();
          },
          measures);
      scorer.scoreOutages(model);
      return scorer.breakdown(run, model, scorer.scores());
    }
  }

  /** The same for forecasts that are given, which have no quantiles and meet no outages. */
  public static ErrorBreakdown full(
      PointSource source, PreparedData data, @Nullable List<String> holidays) {
    BreakdownScorer scorer =
        new BreakdownScorer(data, PointSource.batch(data), Integer.MAX_VALUE, holidays);
    scorer.scoreAll(source, new MeasureSums(data));
    return scorer.breakdown(source, scorer.scores());
  }

  /** Takes the scores from the run, and the breakdowns from a sample of origins. */
  public static ErrorBreakdown sampled(StoredRun run, PreparedData data) {
    try (StitchedModel model =
        StitchedModel.of(
            run, data.settings(), data.covariates().covariates(), TrainedRun.onCpu(run))) {
      BreakdownScorer scorer = new BreakdownScorer(data, batch(model, data), SAMPLED_ORIGINS, null);
      scorer.score(some -> model.predict(scorer.readings, some), Optional.empty());
      Metrics metrics = run.metrics();
      Scores all = Objects.requireNonNullElse(metrics.test(), metrics.validation());
      return scorer.breakdown(run, model, Map.of(Condition.ALL, all));
    }
  }

  /** Takes the scores from all origins, and the breakdowns from the same sample. */
  public static ErrorBreakdown sampled(PointSource source, PreparedData data) {
    BreakdownScorer scorer =
        new BreakdownScorer(data, PointSource.batch(data), SAMPLED_ORIGINS, null);
    scorer.score(source, Optional.empty());
    return scorer.breakdown(source, Map.of(Condition.ALL, source.scores(data, origins(data))));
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
    float[][] lastErrors = new float[readings.nodes().size()][origins.length];
    score(
        some -> {
          Predictions forecasts = source.predict(some);
          measures.add(some[0], forecasts);
          for (int node = 0; node < lastErrors.length; node++) {
            for (int window = 0; window < some.length; window++) {
              lastErrors[node][some[window] - origins[0]] =
                  forecasts.get(node, window, horizon - 1)
                      - readings.value(0, node, some[window] + horizon - 1);
            }
          }
          return forecasts;
        },
        data.congestion().map(way -> TravelTimeIndex.of(data.training(), way)));
    addResiduals(lastErrors, measures);
    measured.putAll(measures.sums());
  }

  private void addResiduals(float[][] lastErrors, MeasureSums measures) {
    Timeline timeline = readings.timeline();
    int[] periods =
        Arrays.stream(origins)
            .map(at -> data.settings().peak().includes(timeline.time(at + horizon - 1L)) ? 0 : 1)
            .toArray();
    Means means = new Means(2);
    for (float[] errors : lastErrors) {
      double[] residuals = ResidualErrors.of(errors, timeline.slotsPerDay());
      for (int t = 0; t < residuals.length; t++) {
        if (!Double.isNaN(residuals[t])) {
          means.add(periods[t], Math.abs(residuals[t]));
        }
      }
    }
    for (int period = 0; period < 2; period++) {
      Measure own = period == 0 ? Measure.PEAK_RESIDUAL_MAE : Measure.OFF_PEAK_RESIDUAL_MAE;
      measures.add(own, means.sums[period], (double) means.counts[period]);
      measures.add(Measure.RESIDUAL_MAE, means.sums[period], (double) means.counts[period]);
    }
  }

  private ErrorSums sums(Condition condition) {
    return conditions.computeIfAbsent(condition, unused -> new ErrorSums(horizon));
  }

  private int[] batchFrom(int first) {
    return Arrays.copyOfRange(origins, first, Math.min(origins.length, first + batch));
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
    float[] actual = new float[horizon];
    for (int first = 0; first < origins.length; first += batch) {
      int[] some = batchFrom(first);
      Predictions forecasts = source.predict(some);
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
      for (int node = 0; node < forecasts.nodes(); node++) {
        for (int window = 0; window < some.length; window++) {
          readings.copy(0, node, some[window], horizon, actual, 0);
          for (int step = 0; step < horizon; step++) {
            float truth = actual[step];
            if (Float.isNaN(truth)) {
              continue;
            }
            double forecast = forecasts.get(node, window, step);
            all.add(step, forecast, truth);
            periods[window * horizon + step].add(step, forecast, truth);
            if (index != null && congested != null && index.isCongested(node, truth)) {
              congested.add(step, forecast, truth);
            }
            if (holiday != null && onHoliday[window * horizon + step]) {
              holiday.add(step, forecast, truth);
            }
            double error = Math.abs(forecast - truth);
            byOrigin.add(first + window, error);
            squaresByOrigin.add(first + window, error * error);
            byHour.add(hours[window * horizon + step], error);
            byNode.add(node, error);
          }
        }
      }
    }
  }

  private void scoreOutages(StitchedModel model) {
    Timeline timeline = readings.timeline();
    Outages outages =
        new Outages(timeline, readings.nodes().size(), origins[0], data.split().testEnd());
    long reach = (long) model.lookback() + data.settings().data().carryForward().steps(timeline);
    boolean zeros = data.settings().data().outages() == DataSettings.OutageFill.ZERO;
    ErrorSums all = sums(Condition.OUTAGE);
    ErrorSums hidden = sums(Condition.OUTAGE_HIDDEN);
    float[] actual = new float[horizon];
    for (int first = 0; first < origins.length; first += batch) {
      int[] some = batchFrom(first);
      int from = (int) Math.max(0, some[0] - reach);
      Predictions forecasts =
          model.predict(
              outages.apply(readings, from, some[some.length - 1], zeros),
              Arrays.stream(some).map(origin -> origin - from).toArray());
      for (int node = 0; node < forecasts.nodes(); node++) {
        for (int window = 0; window < some.length; window++) {
          readings.copy(0, node, some[window], horizon, actual, 0);
          boolean lastHidden = outages.hides(node, some[window] - 1);
          for (int step = 0; step < horizon; step++) {
            all.add(step, forecasts.get(node, window, step), actual[step]);
            if (lastHidden) {
              hidden.add(step, forecasts.get(node, window, step), actual[step]);
            }
          }
        }
      }
    }
  }

  private ErrorBreakdown breakdown(
      StoredRun run, StitchedModel model, Map<Condition, Scores> scores) {
    return breakdown(
        scores,
        mainParts(run.layout().subgraphs()),
        ForecastSample.of(data).forecasts(model, run.intervals(), readings, batch));
  }

  private ErrorBreakdown breakdown(PointSource source, Map<Condition, Scores> scores) {
    return breakdown(
        scores,
        mainParts(List.of()),
        ForecastSample.of(data).forecasts(some -> List.of(source.predict(some)), batch));
  }

  private ErrorBreakdown breakdown(
      Map<Condition, Scores> scores, List<Integer> parts, Traces traces) {
    return new ErrorBreakdown(
        scores,
        measured,
        forecastMillis,
        Arrays.stream(byOrigin.sums).boxed().toList(),
        Arrays.stream(squaresByOrigin.sums).boxed().toList(),
        Arrays.stream(byOrigin.counts).boxed().toList(),
        byHour.means(),
        byNode.means(),
        parts,
        traces,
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

  private static final class Means {
    private final double[] sums;
    private final long[] counts;

    Means(int groups) {
      sums = new double[groups];
      counts = new long[groups];
    }

    void add(int group, double value) {
      sums[group] += value;
      counts[group]++;
    }

    /** NaN for an empty group. */
    List<Double> means() {
      return IntStream.range(0, sums.length).mapToObj(i -> sums[i] / counts[i]).toList();
    }
  }
}
