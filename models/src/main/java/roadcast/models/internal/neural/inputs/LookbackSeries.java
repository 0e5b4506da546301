package roadcast.models.internal.neural.inputs;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.covariates.Covariate;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.datasets.internal.prepare.Scaler;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.lookback.RecentDays;
import roadcast.models.internal.neural.inputs.ExtraInputs.Standardisation;

/**
 * The scaled series from which a {@link LookbackEncoding} takes its rows, for all origins from a
 * first one to the end of some readings. Each is indexed by a step less {@link #from}, and NaN
 * marks what is not there. An input that is not wanted has no series.
 */
final class LookbackSeries {
  final Timeline timeline;
  final int from;
  private final int kinds;

  /** [node][step, mean, feature], without gaps, as {@link NodeEncoding#series} lays them out. */
  final float[][] filled;

  /** [node][step]: the target, with its gaps. */
  final float[][] observed;

  /** [node][step]: the mean of a window that begins there. */
  final float[][] windowMeans;

  /** [step]: the mean of all nodes' filled targets. */
  final float[] network;

  /** [target][node][step, kind]. */
  final float[][][] recentDays;

  final @Nullable Anomalies anomalies;

  /** [day before, the day itself, day after][step]: 1 where that day is a holiday. */
  final float[][] holidays;

  /** [covariate][node, or one for all][step]. */
  final float[][][] known;

  final float[][][] past;

  /** For the first {@code nodes} nodes. */
  LookbackSeries(
      Lookback source, int firstOrigin, int nodes, NodeEncoding windows, ExtraInputs extra) {
    Readings readings = source.readings();
    Covariates covariates = source.covariates();
    ExtraInputs.Choice choice = extra.choice();
    Dimensions size = windows.size();
    Scaler scaler = windows.scaler();
    timeline = readings.timeline();
    kinds = windows.kinds();
    from = firstOrigin - Math.max(extra.span(), windowsBack(extra) * size.window());
    int steps = readings.steps() - from;
    int to = readings.steps() + size.horizon();

    Windows whole = source.since(from);
    filled = windows.series(whole, 0, 1, steps, nodes);
    network = choice.networkMean() ? networkMean(whole, scaler) : new float[0];
    observed = new float[choice.mask() || choice.earlier() > 0 ? nodes : 0][];
    Arrays.setAll(observed, node -> scaled(observed(readings, node), scaler, 0, node));
    windowMeans = new float[choice.earlier() > 0 ? nodes : 0][];
    Arrays.setAll(windowMeans, node -> means(observed[node], size.window()));

    recentDays = new float[extra.recentDays() ? extra.targets() : 0][nodes][];
    List<RecentDays> days =
        IntStream.range(0, recentDays.length)
            .mapToObj(
                target ->
                    new RecentDays(
                        readings.withTarget(target), covariates, size.horizon(), from, to))
            .toList();
    for (int target = 0; target < recentDays.length; target++) {
      for (int node = 0; node < nodes; node++) {
        recentDays[target][node] = scaled(days.get(target).of(node), scaler, target, node);
      }
    }
    anomalies =
        extra.anomalies()
            ? new Anomalies(windows, node -> departures(readings, days.get(0), scaler, node))
            : null;
    holidays = new float[extra.holidays() ? 3 : 0][];
    Arrays.setAll(holidays, shift -> holidays(covariates, shift - 1, to));
    known = covariates(covariates.known(), extra.known(), nodes, to);
    past = covariates(covariates.past(), extra.past(), nodes, readings.steps());
  }

  /** How many windows before an origin a row reads, its own among them. */
  static int windowsBack(ExtraInputs extra) {
    return Math.max(1 + extra.choice().earlier(), extra.anomalies() ? Anomalies.WINDOWS : 0);
  }

  /** The target less its usual values, for a node of the halo too. */
  private float[] departures(Readings readings, RecentDays days, Scaler scaler, int node) {
    float[] usual =
        node < recentDays[0].length ? recentDays[0][node] : scaled(days.of(node), scaler, 0, node);
    float[] departures = scaled(observed(readings, node), scaler, 0, node);
    for (int step = 0; step < departures.length; step++) {
      departures[step] -= usual[step * RecentDays.KINDS + RecentDays.USUAL];
    }
    return departures;
  }

  /** A node's last reading of a feature before an origin. */
  float last(int feature, int node, int origin) {
    return filled[node][(origin - from - 1) * kinds + feature];
  }

  private static float[] networkMean(Windows whole, Scaler scaler) {
    float[] mean = new float[whole.history()];
    float[] series = new float[mean.length];
    for (int node = 0; node < whole.nodes(); node++) {
      whole.copyLast(0, node, 0, series);
      for (int step = 0; step < mean.length; step++) {
        mean[step] += scaler.scale(0, node, series[step]) / whole.nodes();
      }
    }
    return mean;
  }

  private float[] observed(Readings readings, int node) {
    float[] series = new float[readings.steps() - from];
    int before = Math.max(0, -from);
    Arrays.fill(series, 0, before, Float.NaN);
    readings.copy(0, node, from + before, series.length - before, series, before);
    return series;
  }

  private static float[] scaled(float[] values, Scaler scaler, int feature, int node) {
    for (int i = 0; i < values.length; i++) {
      values[i] = scaler.scale(feature, node, values[i]);
    }
    return values;
  }

  /** The mean of the {@code length} values from each step on. */
  static float[] means(float[] series, int length) {
    float[] means = new float[series.length - length + 1];
    for (int step = 0; step < means.length; step++) {
      means[step] = mean(series, step, step + length);
    }
    return means;
  }

  /** The mean of the values that are there; NaN if none is. */
  static float mean(float[] series, int start, int end) {
    float sum = 0;
    int count = 0;
    for (int step = start; step < end; step++) {
      if (!Float.isNaN(series[step])) {
        sum += series[step];
        count++;
      }
    }
    return sum / count;
  }

  private float[] holidays(Covariates covariates, int days, int to) {
    boolean[] marked = covariates.holidays(timeline, from, to, days);
    float[] flags = new float[marked.length];
    for (int i = 0; i < flags.length; i++) {
      flags[i] = marked[i] ? 1 : 0;
    }
    return flags;
  }

  /** A window that is forecast alone comes without covariates, and they then count as missing. */
  private float[][][] covariates(
      List<Covariate> given, List<Standardisation> scales, int nodes, int to) {
    float[][][] all = new float[scales.size()][][];
    for (int i = 0; i < all.length; i++) {
      all[i] = new float[(!given.isEmpty() && given.get(i).perNode()) ? nodes : 1][to - from];
      for (int node = 0; node < all[i].length; node++) {
        float[] series = all[i][node];
        Arrays.fill(series, Float.NaN);
        if (!given.isEmpty()) {
          float[] values = given.get(i).series(node, timeline, from, to);
          for (int step = 0; step < series.length; step++) {
            series[step] = scales.get(i).scale(values[step]);
          }
        }
      }
    }
    return all;
  }
}
