package roadcast.models.internal.statistical.median;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;
import roadcast.datasets.DailyProfile;
import roadcast.datasets.Readings;
import roadcast.models.FitContext;
import roadcast.models.internal.Parallel;
import roadcast.models.internal.linalg.LeastDeviations;
import roadcast.models.internal.lookback.CovariateContext;
import roadcast.models.internal.statistical.linear.Centre;
import roadcast.models.internal.statistical.linear.DayKinds;
import roadcast.models.internal.statistical.linear.FitRemark;
import roadcast.models.internal.statistical.linear.ProfileFit;
import roadcast.models.internal.statistical.linear.WeeklyPattern;

/**
 * Fits {@code median-ar} to one part's training steps. Each step is fitted first to rows from all
 * over the part, and then for each node, drawn towards that. So a node with few readings, or one
 * that never saw roadworks, takes after the others.
 *
 * <p>A training day's deviations are from the profile of the other days, as later days' will be.
 */
@SuppressWarnings("EnumOrdinal") // Lists in memory are indexed by constant.
final class MedianFit {
  private static final int POOLED_NODES = 128;
  private static final int POOLED_ROWS = 16_000;

  /** The most rows of a node's regression. */
  private static final int ROWS = 4000;

  /** Likewise, where it only stands in for the one with the recent days. */
  private static final int STAND_IN_ROWS = 1000;

  /** How many rows carrying the last deviation forward is worth to the pooled fit. */
  private static final double LAST_WORTH = 10;

  /** How many rows the pooled fit is worth to a node. */
  private static final double POOL_WORTH = 400;

  /** Likewise for a covariate, since an event can act on one node and not on the next. */
  private static final double COVARIATE_WORTH = 50;

  private static final int FEW_READINGS = 100;
  private static final int ROUNDS = 8;

  /** Those of a node's later steps, each of which starts from the step before. */
  private static final int FURTHER_ROUNDS = 2;

  private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

  private record Node(MedianProfile profile, Regressors regressors) {}

  /** A node's fit, with the coefficients of each {@link Reach} in turn. */
  private record Fitted(MedianProfile profile, List<float[]> coefficients, int readings) {}

  private final FitContext context;
  private final DailyProfile daily;
  private final Readings training;
  private final RegressorSet set;
  private final Period period;
  private final boolean weekly;
  private final int radius;
  private final int[] steps;

  MedianFit(MedianAr settings, FitContext context) {
    this.context = context;
    daily = context.profile();
    training = context.training();
    set = RegressorSet.of(settings, context);
    period = new Period(training, CovariateContext.of(context), set.horizon());
    weekly = WeeklyPattern.wanted(settings.weekly(), context);
    radius = settings.smoothing().steps(training.timeline());
    steps = StepCoefficients.fittedSteps(set.horizon());
  }

  MedianForecaster run() {
    List<List<double[]>> pooled = pooled();
    List<Fitted> fits = inParallel(training.nodes().size(), node -> fit(node(node), pooled));
    int[] few =
        IntStream.range(0, context.ownedNodes())
            .filter(node -> fits.get(node).readings() < FEW_READINGS)
            .toArray();
    if (few.length > 0) {
      context.note(
          "At "
              + FitRemark.name(training.nodes(), few)
              + ": few training readings, so the coefficients are mostly those of the whole subgraph.");
    }
    return new MedianForecaster(
        set,
        fits.stream().map(Fitted::profile).toList(),
        reach ->
            joined(fits.stream().map(fit -> fit.coefficients().get(reach.ordinal())).toList()));
  }

  private <T> List<T> inParallel(int count, IntFunction<T> task) {
    return Parallel.map(context.compute().threads(), count, task);
  }

  private static float[] joined(List<float[]> arrays) {
    FloatBuffer all = FloatBuffer.allocate(Math.multiplyExact(arrays.size(), arrays.get(0).length));
    arrays.forEach(all::put);
    return all.array();
  }

  private Node node(int node) {
    float[] series = training.series(0, node);
    DayKinds calendar = period.calendar();
    ProfileFit fit = new ProfileFit(series, calendar, Centre.MEDIAN, radius);
    if (weekly) {
      fit.weekly();
    }
    if (set.holidays()) {
      fit.withHolidays();
    }
    MedianProfile profile =
        MedianProfile.of(
            fit, series, calendar.slotsPerDay(), weekly, slot -> daily.mean(0, node, slot));
    float[] usual = new float[period.steps()];
    for (int step = 0; step < usual.length; step++) {
      usual[step] = fit.heldOut(step);
    }
    return new Node(profile, new Regressors(set, period, node, profile, usual, 0));
  }

  /**
   * The coefficients for the part as a whole, by reach and fitted step. Those of the window are
   * drawn towards carrying the last deviation forward, and those of the recent days towards the
   * window's.
   */
  private List<List<double[]>> pooled() {
    int nodes = training.nodes().size();
    int sampled = Math.min(nodes, POOLED_NODES);
    List<List<List<List<float[]>>>> samples =
        inParallel(
            sampled,
            i -> sample(node((int) ((long) i * nodes / sampled)), POOLED_ROWS / sampled, i));
    double[] carried = new double[Regressors.LAST + 1];
    carried[Regressors.LAST] = 1;
    List<List<double[]>> pooled = new ArrayList<>();
    for (Reach reach : set.reaches()) {
      int count = Regressors.count(set, reach);
      pooled.add(
          inParallel(
              steps.length,
              step -> {
                double[] prior =
                    Arrays.copyOf(pooled.isEmpty() ? carried : pooled.get(0).get(step), count);
                List<float[]> rows =
                    samples.stream()
                        .flatMap(one -> one.get(reach.ordinal()).get(step).stream())
                        .toList();
                return new LeastDeviations(count, rows).fit(prior, i -> LAST_WORTH, prior, ROUNDS);
              }));
    }
    return pooled;
  }

  /** Some of a node's rows, by reach and fitted step. */
  private List<List<List<float[]>>> sample(Node node, int most, int phase) {
    return set.reaches().stream()
        .map(
            reach ->
                Arrays.stream(steps)
                    .mapToObj(step -> rows(node, step, reach, most, phase))
                    .toList())
        .toList();
  }

  private Fitted fit(Node node, List<List<double[]>> pooled) {
    return new Fitted(
        node.profile(),
        set.reaches().stream().map(reach -> fit(node, reach, pooled.get(reach.ordinal()))).toList(),
        node.regressors().deviations().count(training.steps(), training.steps()));
  }

  /** A node's coefficients, as [fitted step][regressor]. */
  private float[] fit(Node node, Reach reach, List<double[]> pooled) {
    int most = set.recentDays() && reach == Reach.WINDOW ? STAND_IN_ROWS : ROWS;
    int count = Regressors.count(set, reach);
    FloatBuffer all = FloatBuffer.allocate(steps.length * count);
    IntToDoubleFunction worth = i -> Regressors.isCovariate(set, i) ? COVARIATE_WORTH : POOL_WORTH;
    double[] own = new double[count];
    for (int i = 0; i < steps.length; i++) {
      double[] prior = pooled.get(i);
      List<float[]> rows = rows(node, steps[i], reach, most, 0);
      double[] coefficients =
          new LeastDeviations(count, rows)
              .fit(prior, worth, MathArrays.ebeAdd(prior, own), i == 0 ? ROUNDS : FURTHER_ROUNDS);
      own = MathArrays.ebeSubtract(coefficients, prior);
      Arrays.stream(coefficients).forEach(value -> all.put((float) value));
    }
    return all.array();
  }

  /**
   * The rows of a node's observed targets. Of too many, it takes one from each of {@code most}
   * equal stretches, at places that follow the golden ratio and so favour no time of day.
   */
  private List<float[]> rows(Node node, int ahead, Reach reach, int most, int phase) {
    Regressors regressors = node.regressors();
    int[] origins = new int[training.steps()];
    int usable = 0;
    for (int origin = set.order(); origin + ahead < training.steps(); origin++) {
      if (!Float.isNaN(regressors.deviations().observed(origin + ahead))
          && (reach == Reach.WINDOW || regressors.reach(origin) == reach)) {
        origins[usable++] = origin;
      }
    }
    int count = Regressors.count(set, reach);
    int taken = Math.min(most, usable);
    List<float[]> rows = new ArrayList<>(taken);
    for (long i = 0; i < taken; i++) {
      int from = (int) (i * usable / taken);
      int length = (int) ((i + 1) * usable / taken) - from;
      double turns = (double) (i + phase) * GOLDEN_RATIO;
      int origin = origins[from + (int) ((turns - Math.floor(turns)) * length)];
      float[] row = new float[count + 1];
      regressors.write(origin, ahead, reach, row);
      row[count] = regressors.deviations().observed(origin + ahead);
      rows.add(row);
    }
    return rows;
  }
}
