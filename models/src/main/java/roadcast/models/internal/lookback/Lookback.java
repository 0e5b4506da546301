package roadcast.models.internal.lookback;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.datasets.Windows;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.FitContext;

/**
 * All that is known before a batch of origins. Weeks of readings are too many to copy for each, so
 * they are shared, and end before the batch's last origin. As with {@link Windows}, a model must
 * not use for one origin what only a later one may see; the models' contract test checks that.
 */
public final class Lookback {
  private final Readings readings;
  private final Covariates covariates;
  private final int[] origins;
  private final BiFunction<int[], Integer, Windows> cutter;

  private Lookback(
      Readings all,
      Covariates covariates,
      int[] origins,
      BiFunction<int[], Integer, Windows> cutter) {
    int last = Arrays.stream(origins).max().orElse(0);
    this.readings = all.slice(0, last);
    this.covariates = covariates.asOf(all.timeline().time(last));
    this.origins = origins.clone();
    this.cutter = cutter;
  }

  /** The profile and the carry fill gaps, as in {@link Windows#cut}. */
  public static Lookback of(
      Readings readings, Covariates covariates, int[] origins, DailyProfile profile, int carry) {
    return new Lookback(
        readings,
        covariates,
        origins,
        (ends, history) -> Windows.cut(readings, ends, history, profile, carry));
  }

  /** Within a fit. */
  public static Lookback of(FitContext context, int... origins) {
    return new Lookback(
        context.readings(), CovariateContext.of(context), origins, context::windows);
  }

  /** One window alone, with nothing before it and no covariates. */
  public static Lookback of(Windows windows, int window) {
    int history = windows.history();
    FloatBuffer[][] series = new FloatBuffer[windows.features()][windows.nodes()];
    for (int feature = 0; feature < series.length; feature++) {
      for (int node = 0; node < windows.nodes(); node++) {
        series[feature][node] = FloatBuffer.allocate(history);
        windows.copyLast(feature, node, window, series[feature][node].array());
      }
    }
    Readings readings =
        Readings.wrap(
            windows.timeline().from((long) windows.origin(window) - history),
            numbered(windows.nodes()),
            numbered(windows.features()),
            series);
    return of(readings, Covariates.NONE, new int[] {history}, DailyProfile.of(readings), 0);
  }

  private static List<String> numbered(int count) {
    return IntStream.range(0, count).mapToObj(String::valueOf).toList();
  }

  /** The readings before the last origin, with their gaps. */
  public Readings readings() {
    return readings;
  }

  /** The past ones end before the last origin. */
  public Covariates covariates() {
    return covariates;
  }

  /** The number of origins. */
  public int size() {
    return origins.length;
  }

  public int origin(int window) {
    return origins[window];
  }

  public int firstOrigin() {
    return Arrays.stream(origins).min().orElse(0);
  }

  /** A window of each origin, with its gaps filled. */
  public Windows windows(int history) {
    return cutter.apply(origins, history);
  }

  /**
   * One window, with its gaps filled, from a step up to the last origin. The step may be negative.
   */
  public Windows since(int step) {
    return cutter.apply(new int[] {readings.steps()}, readings.steps() - step);
  }
}
