package roadcast.benchmarks.internal.breakdown;

import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.prepare.Split;
import roadcast.datasets.internal.read.series.Features;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.models.Predictions;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.scoring.ForecastBatch;
import roadcast.training.internal.scoring.Scorer;

/** Sums the {@link Measure}s over all the origins that are scored, batch by batch. */
final class MeasureSums {
  private static final double GOOD_GEH = 5;

  /** The level of the narrower of the two intervals whose bounds have a pinball loss. */
  private static final double QUARTILES = 50;

  private final PreparedData data;
  private final Readings readings;
  private final int first;

  /** From a reading to vehicles an hour; NaN for what is no flow. */
  private final double toHourly;

  private final GroupMeans byNode;

  /** [node][origin], at the horizon's last step; NaN without a reading. */
  private final float[][] lastErrors;

  private double sizes;
  private double gehs;
  private double goodGehs;
  private double pinballs;
  private double quantiles;

  MeasureSums(PreparedData data, Split.Origins range) {
    this.data = data;
    readings = data.dataset().readings();
    first = range.first();
    toHourly = data.dataset().quantity() == Quantity.FLOW ? toHourly(data.dataset()) : Double.NaN;
    byNode = new GroupMeans(readings.nodes().size());
    lastErrors = new float[readings.nodes().size()][range.count()];
    Arrays.stream(lastErrors).forEach(errors -> Arrays.fill(errors, Float.NaN));
  }

  /** Flows are counts per step, unless their unit, or else their name, says that they are rates. */
  private static double toHourly(Dataset flows) {
    String unit = Objects.requireNonNullElse(flows.unit(), flows.readings().features().get(0));
    Duration period = Features.ratePeriod(unit).orElse(flows.readings().timeline().interval());
    return 3600.0 / (double) period.toSeconds();
  }

  private static double dailyChange(Readings training, int node) {
    int day = training.timeline().slotsPerDay();
    return IntStream.range(day, training.steps())
        .mapToDouble(
            step -> Math.abs(training.value(0, node, step) - training.value(0, node, step - day)))
        .filter(Double::isFinite)
        .average()
        .orElse(0);
  }

  void add(int[] origins, Predictions forecasts) {
    Scorer.forEachTarget(
        readings,
        origins,
        forecasts,
        (node, window, step, forecast, actual) -> {
          byNode.add(node, Math.abs(forecast - actual));
          sizes += Math.abs(actual);
          if (step == forecasts.horizon() - 1) {
            lastErrors[node][origins[window] - first] = (float) (forecast - actual);
          }
          if (!Double.isNaN(toHourly)) {
            double geh = geh(forecast * toHourly, actual * toHourly);
            gehs += geh;
            goodGehs += geh < GOOD_GEH ? 1 : 0;
          }
        });
  }

  /** A flow below 0 counts as 0. */
  private static double geh(double forecast, double truth) {
    double one = Math.max(0, forecast);
    double other = Math.max(0, truth);
    return one == other ? 0 : Math.abs(one - other) * Math.sqrt(2 / (one + other));
  }

  /** Counts a batch's quantiles, given its bounds at the level that runs are scored at. */
  void addQuantiles(
      int[] origins, ForecastBatch batch, Intervals intervals, Intervals.Bounds wide) {
    addPinball(origins, batch.forecasts().point(), 0.5);
    addPinball(origins, intervals.around(batch.recent(), batch.forecasts(), QUARTILES), QUARTILES);
    addPinball(origins, wide, CoverageSums.LEVEL);
  }

  private void addPinball(int[] origins, Intervals.Bounds bounds, double level) {
    addPinball(origins, bounds.lower(), 0.5 - level / 200);
    addPinball(origins, bounds.upper(), 0.5 + level / 200);
  }

  private void addPinball(int[] origins, Predictions quantile, double share) {
    Scorer.forEachTarget(
        readings,
        origins,
        quantile,
        (node, window, step, bound, actual) -> {
          quantiles++;
          pinballs += Math.max(share * (actual - bound), (share - 1) * (actual - bound));
        });
  }

  Map<Measure, Measure.Ratio> sums() {
    Measure.Ratio all = new Measure.Ratio(0, 0);
    Measure.Ratio scaled = all;
    Readings training = data.training();
    for (int node = 0; node < lastErrors.length; node++) {
      Measure.Ratio own = byNode.ratio(node);
      all = all.plus(own);
      double change = dailyChange(training, node);
      if (change > 0) {
        scaled = scaled.plus(new Measure.Ratio(own.sum() / change, own.weight()));
      }
    }
    Map<Measure, Measure.Ratio> sums = residuals();
    sums.put(Measure.MASE, scaled);
    sums.put(Measure.WAPE, new Measure.Ratio(100 * all.sum(), sizes));
    sums.put(Measure.PINBALL, new Measure.Ratio(pinballs, quantiles));
    if (!Double.isNaN(toHourly)) {
      sums.put(Measure.GEH, new Measure.Ratio(gehs, all.weight()));
      sums.put(Measure.GEH_UNDER_5, new Measure.Ratio(100 * goodGehs, all.weight()));
    }
    return sums;
  }

  private Map<Measure, Measure.Ratio> residuals() {
    Timeline timeline = readings.timeline();
    long firstTarget = first + data.settings().horizon() - 1L;
    int[] periods =
        IntStream.range(0, lastErrors[0].length)
            .map(t -> data.settings().peak().includes(timeline.time(firstTarget + t)) ? 0 : 1)
            .toArray();
    GroupMeans means = new GroupMeans(2);
    for (float[] errors : lastErrors) {
      double[] residuals = ResidualErrors.of(errors, timeline.slotsPerDay());
      for (int t = 0; t < residuals.length; t++) {
        if (!Double.isNaN(residuals[t])) {
          means.add(periods[t], Math.abs(residuals[t]));
        }
      }
    }
    Map<Measure, Measure.Ratio> sums = new EnumMap<>(Measure.class);
    sums.put(Measure.PEAK_RESIDUAL_MAE, means.ratio(0));
    sums.put(Measure.OFF_PEAK_RESIDUAL_MAE, means.ratio(1));
    sums.put(Measure.RESIDUAL_MAE, means.ratio(0).plus(means.ratio(1)));
    return sums;
  }
}
