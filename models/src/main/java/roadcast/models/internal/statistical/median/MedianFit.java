package roadcast.models.internal.statistical.median;

import roadcast.models.internal.lookback.CovariateContext;
import roadcast.models.internal.statistical.linear.DayKinds;
import roadcast.models.internal.linalg.LeastDeviations;
import roadcast.models.internal.statistical.linear.WeeklyPattern;
import roadcast.models.FitContext;
import roadcast.models.internal.statistical.linear.FitRemark;
import roadcast.models.internal.statistical.linear.Centre;
import java.util.ArrayList;
import roadcast.datasets.DailyProfile;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.List;
import roadcast.datasets.Readings;
import java.nio.FloatBuffer;
import roadcast.models.internal.statistical.linear.ProfileFit;
import org.hipparchus.util.MathArrays;
import java.util.stream.Stream;
import java.util.stream.IntStream;
import roadcast.models.internal.Parallel;

/**
 * Fits {@code median-ar} to one part's training steps. Each step is fitted first to rows from all
 * over the part, and then for each node, drawn towards that. So a node with few readings, or one that
 * never saw roadworks, takes after the others.
 *
 * <p>A training day's deviations are from the profile of the other days, as later days' will be.
 */
final class MedianFit {
  private static final int POOLED_NODES = 128;
  private static final int POOLED_ROWS = 16_000;

  /** The most rows of a node's regression with the days before the window, and of that without. */
  private static final int ROWS_WITH_DAYS = Integer.getInteger("rd", 4000);

  private static final int ROWS_OF_WINDOW = 1500;

  /** How many rows the pooled fit is worth to a node, and carrying the last deviation to the pool. */
  private static final double POOL_WORTH = Integer.getInteger("pw", 100);

  private static final double LAST_WORTH = Integer.getInteger("lw", 5);

  private static final int ROUNDS = 8;

  /** Those of a node's later steps, each of which starts from the step before. */
  private static final int FURTHER_ROUNDS = Integer.getInteger("fr", 3);

  private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

  private record Node(MedianProfile profile, Regressors regressors) {}

  /** Something for the regression on the window alone, and for that with the days before it. */
  private record Both<T>(T window, T days) {}

  private record Fitted(MedianProfile profile, Both<float[]> coefficients, boolean few) {}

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
    Both<List<double[]>> pooled = pooled();
    List<Fitted> fits = inParallel(training.nodes().size(), node -> fit(node(node), pooled));
    int[] few = IntStream.range(0, context.ownedNodes()).filter(node -> fits.get(node).few()).toArray();
    if (few.length > 0) {
      context.note(
          "At "
              + FitRemark.name(training.nodes(), few)
              + ": few training readings, so the coefficients are mostly those of the whole part.");
    }
    return new MedianForecaster(
        set,
        fits.stream().map(Fitted::profile).toList(),
        joined(fits.stream().map(fit -> fit.coefficients().window()).toList()),
        joined(fits.stream().map(fit -> fit.coefficients().days()).toList()));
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
        MedianProfile.of(fit, series, calendar.slotsPerDay(), weekly, slot -> daily.mean(0, node, slot));
    float[] usual = new float[period.steps()];
    for (int step = 0; step < usual.length; step++) {
      usual[step] = fit.heldOut(step);
    }
    return new Node(profile, new Regressors(set, period, node, profile, usual, 0));
  }

  /** The coefficients of each fitted step, for the part as a whole. */
  private Both<List<double[]>> pooled() {
    int nodes = training.nodes().size();
    int sampled = Math.min(nodes, POOLED_NODES);
    List<Both<List<List<float[]>>>> samples =
        inParallel(sampled, i -> sample(node((int) ((long) i * nodes / sampled)), i, POOLED_ROWS / sampled));
    double[] carried = new double[Regressors.count(set, false)];
    carried[Regressors.LAST] = 1;
    List<double[]> window =
        inParallel(steps.length, step -> pool(samples.stream().map(one -> one.window().get(step)), carried));
    return new Both<>(
        window,
        inParallel(
            steps.length,
            step ->
                pool(
                    samples.stream().map(one -> one.days().get(step)),
                    Arrays.copyOf(window.get(step), Regressors.count(set, true)))));
  }

  private Both<List<List<float[]>>> sample(Node node, int phase, int most) {
    return new Both<>(
        Arrays.stream(steps).mapToObj(step -> rows(node, step, false, most / 2, phase)).toList(),
        Arrays.stream(steps).mapToObj(step -> rows(node, step, true, most, phase)).toList());
  }

  private static double[] pool(Stream<List<float[]>> samples, double[] prior) {
    return new LeastDeviations(prior.length, samples.flatMap(List::stream).toList())
        .fit(prior, LAST_WORTH, prior, ROUNDS);
  }

  private Fitted fit(Node node, Both<List<double[]>> pooled) {
    return new Fitted(
        node.profile(),
        new Both<>(fit(node, false, pooled.window()), fit(node, true, pooled.days())),
        node.regressors().deviations().count(training.steps(), training.steps()) < POOL_WORTH);
  }

  /** A node's coefficients, as [fitted step][regressor]. */
  private float[] fit(Node node, boolean withDays, List<double[]> pooled) {
    int count = Regressors.count(set, withDays);
    FloatBuffer all = FloatBuffer.allocate(steps.length * count);
    double[] own = new double[count];
    for (int i = 0; i < steps.length; i++) {
      double[] prior = pooled.get(i);
      List<float[]> rows = rows(node, steps[i], withDays, withDays ? ROWS_WITH_DAYS : ROWS_OF_WINDOW, 0);
      double[] coefficients =
          new LeastDeviations(count, rows)
              .fit(prior, POOL_WORTH, MathArrays.ebeAdd(prior, own), i == 0 ? ROUNDS : FURTHER_ROUNDS);
      own = MathArrays.ebeSubtract(coefficients, prior);
      Arrays.stream(coefficients).forEach(value -> all.put((float) value));
    }
    return all.array();
  }

  /**
   * The rows of a node's observed targets. Of too many, it takes one from each of {@code most} equal
   * stretches, at places that follow the golden ratio and so favour no time of day.
   */
  private List<float[]> rows(Node node, int ahead, boolean withDays, int most, int phase) {
    Regressors regressors = node.regressors();
    int[] origins = new int[training.steps()];
    int usable = 0;
    for (int origin = set.order(); origin + ahead < training.steps(); origin++) {
      if (!Float.isNaN(regressors.deviations().observed(origin + ahead))
          && (!withDays || regressors.hasDays(origin))) {
        origins[usable++] = origin;
      }
    }
    int count = Regressors.count(set, withDays);
    int taken = Math.min(most, usable);
    List<float[]> rows = new ArrayList<>(taken);
    for (long i = 0; i < taken; i++) {
      int from = (int) (i * usable / taken);
      int length = (int) ((i + 1) * usable / taken) - from;
      double turns = (double) (i + phase) * GOLDEN_RATIO;
      int origin = origins[from + (int) ((turns - Math.floor(turns)) * length)];
      float[] row = new float[count + 1];
      regressors.write(origin, ahead, withDays, row);
      row[count] = regressors.deviations().observed(origin + ahead);
      rows.add(row);
    }
    return rows;
  }
}
