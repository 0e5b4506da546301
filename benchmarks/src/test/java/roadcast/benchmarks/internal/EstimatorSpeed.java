package roadcast.benchmarks.internal;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import roadcast.models.internal.statistical.ar.Regimes;
import roadcast.models.internal.statistical.ar.ThresholdAutoregression;
import roadcast.models.internal.statistical.arima.Arima;
import roadcast.models.internal.statistical.arima.ArimaEstimator;
import roadcast.models.internal.statistical.linear.SeriesModel;

/** Times the TAR and ARIMA estimators on the series that {@code estimators.sh} prepares. */
public final class EstimatorSpeed {
  private static final int HORIZON = 12;
  private static final int TAR_ORDER = 6;
  private static final int REPEATS = 10;

  /** Forecasts {@link #HORIZON} steps from a history. */
  @FunctionalInterface
  private interface Fitted {
    double[] forecast(double[] history);
  }

  private EstimatorSpeed() {}

  /** Takes a file with one series per line, and the number of their steps that are for training. */
  public static void main(String[] arguments) throws IOException {
    List<double[]> series =
        Files.readAllLines(Path.of(arguments[0])).stream()
            .map(
                line ->
                    Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
            .toList();
    int training = Integer.parseInt(arguments[1]);
    measure("tar", EstimatorSpeed::fitTar, TAR_ORDER, series, training);
    measure("arima", EstimatorSpeed::fitArima, Arima.DEFAULTS.history(), series, training);
  }

  /** Self-exciting, as {@code setar} is: the regime follows the series' own last value. */
  private static Fitted fitTar(float[] series) {
    int[] targets = IntStream.range(TAR_ORDER, series.length).toArray();
    Regimes regimes = Regimes.of(series, targets, 3, 0.15);
    ThresholdAutoregression model = ThresholdAutoregression.fit(series, TAR_ORDER, regimes);
    return history -> {
      double[] path = Arrays.copyOf(history, history.length + HORIZON);
      for (int step = history.length; step < path.length; step++) {
        float last = (float) path[step - 1];
        int regime = (int) model.thresholds().stream().filter(below -> last > below).count();
        path[step] = model.models().get(regime).forecast(Arrays.copyOf(path, step), 1)[0];
      }
      return Arrays.copyOfRange(path, history.length, path.length);
    };
  }

  private static Fitted fitArima(float[] series) {
    ArimaEstimator estimator = new ArimaEstimator(1, 1, 5);
    int[] targets = IntStream.range(estimator.firstTarget(), series.length).toArray();
    SeriesModel model = estimator.fit(series, targets);
    return history -> model.forecast(history, HORIZON);
  }

  /** The first round of fits includes the JVM's warming up; the last is what a network pays. */
  private static void measure(
      String name, Function<float[], Fitted> fit, int history, List<double[]> all, int training) {
    List<float[]> inputs = all.stream().map(series -> floats(series, training)).toList();
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    double[] seconds = new double[REPEATS];
    List<Fitted> models = List.of();
    for (int round = 0; round < REPEATS; round++) {
      long start = clock.getCurrentThreadCpuTime();
      models = inputs.stream().map(fit).toList();
      seconds[round] = (clock.getCurrentThreadCpuTime() - start) / 1e9 / all.size();
    }
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (int i = 0; i < all.size(); i++) {
      double[] series = all.get(i);
      for (int origin = training; origin + HORIZON <= series.length; origin++) {
        double[] path =
            models.get(i).forecast(Arrays.copyOfRange(series, origin - history, origin));
        for (int step = 0; step < HORIZON; step++) {
          errors.accept(Math.abs(path[step] - series[origin + step]));
        }
      }
    }
    System.out.printf(
        Locale.ROOT,
        "roadcast %s: %.4f s a series (%.4f s in the first round), MAE %.4f%n",
        name,
        seconds[REPEATS - 1],
        seconds[0],
        errors.getAverage());
  }

  private static float[] floats(double[] series, int steps) {
    float[] values = new float[steps];
    for (int step = 0; step < steps; step++) {
      values[step] = (float) series[step];
    }
    return values;
  }
}
