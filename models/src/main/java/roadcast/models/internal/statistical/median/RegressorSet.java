package roadcast.models.internal.statistical.median;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.Timeline;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.internal.lookback.CovariateContext;
import roadcast.models.internal.lookback.RecentDays;

/**
 * Which {@link Regressors} a fit has.
 *
 * @param window the steps of the first mean
 * @param carry for how many steps a deviation is carried forward into a gap
 * @param lookback the most steps before an origin that are read
 */
record RegressorSet(
    int order,
    int window,
    int horizon,
    int carry,
    int lookback,
    boolean recentDays,
    boolean holidays,
    List<CovariateRange> known,
    List<CovariateRange> past) {
  static RegressorSet of(MedianAr settings, FitContext context) {
    Readings training = context.training();
    Timeline timeline = training.timeline();
    Covariates covariates = CovariateContext.of(context);
    boolean recentDays = RecentDays.wanted(settings.recentDays(), context);
    int window = Math.max(settings.order(), context.window());
    int carry = Math.min(context.carry(), training.steps());
    int lookback =
        Math.max(
            Math.max(window, settings.order() + carry),
            recentDays ? RecentDays.lookback(timeline, context.horizon()) : Regressors.PAST_STEPS);
    return new RegressorSet(
        settings.order(),
        window,
        context.horizon(),
        carry,
        lookback,
        recentDays,
        covariates.holidays() != null,
        covariates.known().stream().map(one -> CovariateRange.of(one, training)).toList(),
        covariates.past().stream().map(one -> CovariateRange.of(one, training)).toList());
  }

  /** One for each regression, in their order. */
  List<Reach> reaches() {
    return recentDays ? List.of(Reach.values()) : List.of(Reach.WINDOW);
  }

  void save(ModelState state) {
    state.putInts(
        "regressors",
        order,
        window,
        horizon,
        carry,
        lookback,
        recentDays ? 1 : 0,
        holidays ? 1 : 0,
        known.size());
    FloatBuffer ranges = FloatBuffer.allocate(3 * (known.size() + past.size()));
    Stream.concat(known.stream(), past.stream())
        .forEach(range -> ranges.put(range.lowest()).put(range.median()).put(range.highest()));
    state.putFloats("covariates", ranges.array());
  }

  static RegressorSet load(ModelState state) {
    int[] sizes = state.ints("regressors");
    float[] ranges = state.floats("covariates");
    List<CovariateRange> all =
        IntStream.range(0, ranges.length / 3)
            .mapToObj(i -> new CovariateRange(ranges[3 * i], ranges[3 * i + 1], ranges[3 * i + 2]))
            .toList();
    return new RegressorSet(
        sizes[0],
        sizes[1],
        sizes[2],
        sizes[3],
        sizes[4],
        sizes[5] == 1,
        sizes[6] == 1,
        all.subList(0, sizes[7]),
        all.subList(sizes[7], all.size()));
  }
}
