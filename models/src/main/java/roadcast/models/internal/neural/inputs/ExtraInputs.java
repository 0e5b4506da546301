package roadcast.models.internal.neural.inputs;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.covariates.Covariate;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.ModelState;
import roadcast.models.internal.lookback.RecentDays;

/**
 * Which inputs a {@link LookbackEncoding} adds to a node's windows, as settled when it is fitted.
 *
 * @param targets how many features, from the first, it forecasts; each has its own recent days
 * @param span the steps in each mean of the recent days, the network and the covariates
 * @param lookback how far back the recent days reach; 0 without them
 * @param changes whether the target's windows come less the node's last reading
 * @param mask whether it is told which of the window's readings are real
 * @param earlier how many windows before its own give a mean
 * @param harmonics the pairs of sine and cosine of the time of day
 * @param known how each known covariate is scaled, as {@code past} is for the past ones
 */
public record ExtraInputs(
    int targets,
    int span,
    int lookback,
    boolean changes,
    boolean mask,
    boolean networkMean,
    int earlier,
    int harmonics,
    boolean holidays,
    List<Standardisation> known,
    List<Standardisation> past) {
  private static final String SIZES = "inputs";
  private static final String SCALES = "inputs.covariates";

  /** A covariate's mean and deviation in the training part. */
  public record Standardisation(float mean, float deviation) {
    /** A rare flag would otherwise become an input of hundreds. */
    private static final float LARGEST = 6;

    static Standardisation of(Covariate covariate, Readings training) {
      DoubleSummaryStatistics values = new DoubleSummaryStatistics();
      DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
      for (int node = 0; node < (covariate.perNode() ? training.nodes().size() : 1); node++) {
        for (float value : covariate.series(node, training.timeline(), 0, training.steps())) {
          if (!Float.isNaN(value)) {
            values.accept(value);
            squares.accept((double) value * value);
          }
        }
      }
      double mean = values.getAverage();
      double variance = values.getMax() > values.getMin() ? squares.getAverage() - mean * mean : 0;
      return new Standardisation((float) mean, (float) Math.sqrt(Math.max(0, variance)));
    }

    /** One that never varied in training says nothing, whatever it is later. */
    float scale(float value) {
      return deviation > 0
          ? Math.max(-LARGEST, Math.min(LARGEST, (value - mean) / deviation))
          : Float.isNaN(value) ? value : 0;
    }
  }

  public ExtraInputs {
    known = List.copyOf(known);
    past = List.copyOf(past);
  }

  /** The recent days, or nothing. */
  public static ExtraInputs of(Readings training, int horizon, boolean recentDays) {
    int lookback = recentDays ? RecentDays.lookback(training.timeline(), horizon) : 0;
    return new ExtraInputs(
        1,
        RecentDays.span(training.timeline()),
        lookback,
        false,
        false,
        false,
        0,
        0,
        false,
        List.of(),
        List.of());
  }

  /** These, with more of the readings and the clock. */
  public ExtraInputs with(
      boolean asChanges, boolean withMask, boolean withMean, int windows, int pairs) {
    return new ExtraInputs(
        targets, span, lookback, asChanges, withMask, withMean, windows, pairs, holidays, known,
        past);
  }

  /** These, for some targets. */
  public ExtraInputs forTargets(int count) {
    return new ExtraInputs(
        count,
        span,
        lookback,
        changes,
        mask,
        networkMean,
        earlier,
        harmonics,
        holidays,
        known,
        past);
  }

  /** These, with all the given covariates. */
  public ExtraInputs with(Covariates covariates, Readings training) {
    return new ExtraInputs(
        targets,
        span,
        lookback,
        changes,
        mask,
        networkMean,
        earlier,
        harmonics,
        covariates.holidays() != null,
        covariates.known().stream().map(one -> Standardisation.of(one, training)).toList(),
        covariates.past().stream().map(one -> Standardisation.of(one, training)).toList());
  }

  boolean recentDays() {
    return lookback > 0;
  }

  public void save(ModelState state) {
    List<Standardisation> all = Stream.concat(known.stream(), past.stream()).toList();
    float[] scales = new float[2 * all.size()];
    for (int i = 0; i < all.size(); i++) {
      scales[2 * i] = all.get(i).mean();
      scales[2 * i + 1] = all.get(i).deviation();
    }
    state
        .putInts(
            SIZES,
            span,
            lookback,
            mask ? 1 : 0,
            networkMean ? 1 : 0,
            earlier,
            harmonics,
            holidays ? 1 : 0,
            known.size(),
            changes ? 1 : 0,
            targets)
        .putFloats(SCALES, scales);
  }

  public static ExtraInputs load(ModelState state) {
    int[] sizes = state.ints(SIZES);
    float[] scales = state.floats(SCALES);
    List<Standardisation> all =
        IntStream.range(0, scales.length / 2)
            .mapToObj(i -> new Standardisation(scales[2 * i], scales[2 * i + 1]))
            .toList();
    return new ExtraInputs(
        sizes[9],
        sizes[0],
        sizes[1],
        sizes[8] == 1,
        sizes[2] == 1,
        sizes[3] == 1,
        sizes[4],
        sizes[5],
        sizes[6] == 1,
        all.subList(0, sizes[7]),
        all.subList(sizes[7], all.size()));
  }
}
