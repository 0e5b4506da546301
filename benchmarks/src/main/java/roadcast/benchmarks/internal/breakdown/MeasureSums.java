package roadcast.benchmarks.internal.breakdown;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.Dataset;
import roadcast.datasets.internal.settings.Quantity;
import roadcast.models.Predictions;
import roadcast.training.internal.intervals.CoverageSums;
import roadcast.training.internal.intervals.Intervals;
import roadcast.training.internal.pipeline.PreparedData;
import roadcast.training.internal.scoring.ForecastBatch;

/** Sums the {@link Measure}s, batch by batch. */
final class MeasureSums {
  private static final double GOOD_GEH = 5;
  private static final Pattern HOURLY =
      Pattern.compile("(?i)(/ ?|per[ _]?)(h|hr|hour)(?![a-z])|[vc]ph|rate");
  private static final Pattern BY_MINUTE = Pattern.compile("(?i)(/ ?|per[ _]?)min");
  private static final Pattern DAILY = Pattern.compile("(?i)(/ ?|per[ _]?)day");

  /** The intervals whose bounds are the quantiles that the pinball loss is taken at. */
  private static final List<Double> LEVELS = List.of(50.0, CoverageSums.LEVEL);

  private final Readings readings;
  private final double[] dailyChanges;

  /** From a reading to vehicles an hour; NaN for what is no flow. */
  private final double toHourly;

  private final Map<Measure, Measure.Ratio> sums = new EnumMap<>(Measure.class);

  MeasureSums(PreparedData data) {
    readings = data.dataset().readings();
    Readings training = data.training();
    dailyChanges =
        IntStream.range(0, readings.nodes().size())
            .mapToDouble(node -> dailyChange(training, node))
            .toArray();
    toHourly = data.dataset().quantity() == Quantity.FLOW ? toHourly(data.dataset()) : Double.NaN;
  }

  /** Flows are counts per step, unless their unit, or else their name, says that they are rates. */
  private static double toHourly(Dataset flows) {
    String unit = Objects.requireNonNullElse(flows.unit(), flows.readings().features().get(0));
    if (BY_MINUTE.matcher(unit).find()) {
      return 60;
    }
    if (DAILY.matcher(unit).find()) {
      return 1.0 / 24;
    }
    return HOURLY.matcher(unit).find()
        ? 1
        : 3600.0 / (double) flows.readings().timeline().interval().toSeconds();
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

  /** Counts the forecasts from consecutive origins. */
  void add(int first, Predictions forecasts) {
    float[] actual = new float[forecasts.windows() + forecasts.horizon() - 1];
    for (int node = 0; node < forecasts.nodes(); node++) {
      readings.copy(0, node, first, actual.length, actual, 0);
      double count = 0;
      double errors = 0;
      double sizes = 0;
      double gehs = 0;
      double good = 0;
      for (int window = 0; window < forecasts.windows(); window++) {
        for (int step = 0; step < forecasts.horizon(); step++) {
          double truth = actual[window + step];
          if (!Double.isNaN(truth)) {
            double forecast = forecasts.get(node, window, step);
            count++;
            errors += Math.abs(forecast - truth);
            sizes += Math.abs(truth);
            double geh = Double.isNaN(toHourly) ? 0 : geh(forecast * toHourly, truth * toHourly);
            gehs += geh;
            good += geh < GOOD_GEH ? 1 : 0;
          }
        }
      }
      add(Measure.WAPE, 100 * errors, sizes);
      if (dailyChanges[node] > 0) {
        add(Measure.MASE, errors / dailyChanges[node], count);
      }
      if (!Double.isNaN(toHourly)) {
        add(Measure.GEH, gehs, count);
        add(Measure.GEH_UNDER_5, 100 * good, count);
      }
    }
  }

  /** A flow below 0 counts as 0. */
  private static double geh(double forecast, double truth) {
    double one = Math.max(0, forecast);
    double other = Math.max(0, truth);
    return one == other ? 0 : Math.abs(one - other) * Math.sqrt(2 / (one + other));
  }

  /** Counts the quantiles from consecutive origins, if validation was long enough to give them. */
  void addQuantiles(ForecastBatch batch, Intervals intervals) {
    if (intervals.reaches(CoverageSums.LEVEL)) {
      int first = batch.recent().origin(0);
      addPinball(first, batch.forecasts().point(), 0.5);
      for (double level : LEVELS) {
        Intervals.Bounds bounds = intervals.around(batch.recent(), batch.forecasts(), level);
        addPinball(first, bounds.lower(), 0.5 - level / 200);
        addPinball(first, bounds.upper(), 0.5 + level / 200);
      }
    }
  }

  private void addPinball(int first, Predictions quantile, double share) {
    float[] actual = new float[quantile.windows() + quantile.horizon() - 1];
    double count = 0;
    double losses = 0;
    for (int node = 0; node < quantile.nodes(); node++) {
      readings.copy(0, node, first, actual.length, actual, 0);
      for (int window = 0; window < quantile.windows(); window++) {
        for (int step = 0; step < quantile.horizon(); step++) {
          double excess = (double) actual[window + step] - quantile.get(node, window, step);
          if (!Double.isNaN(excess)) {
            count++;
            losses += Math.max(share * excess, (share - 1) * excess);
          }
        }
      }
    }
    add(Measure.PINBALL, losses, count);
  }

  void add(Measure measure, double sum, double weight) {
    sums.merge(measure, new Measure.Ratio(sum, weight), Measure.Ratio::plus);
  }

  Map<Measure, Measure.Ratio> sums() {
    return sums;
  }
}
