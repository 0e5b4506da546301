package roadcast.models.internal.neural.inputs;

import java.nio.FloatBuffer;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.datasets.internal.covariates.Covariate;
import roadcast.datasets.internal.covariates.Covariates;
import roadcast.models.FitContext;
import roadcast.models.ModelState;
import roadcast.models.internal.lookback.RecentDays;
import roadcast.models.internal.warm.WarmStart;

/**
 * Which inputs a {@link LookbackEncoding} adds to a node's windows, as settled when it is fitted.
 *
 * @param targets how many features, from the first, it forecasts; each has its own recent days
 * @param span the steps in each mean of the recent days, the network and the covariates
 * @param lookback how far back the recent days reach; 0 without them
 * @param known how each known covariate is scaled, as {@code past} is for the past ones
 */
public record ExtraInputs(
    Choice choice,
    int targets,
    int span,
    int lookback,
    boolean holidays,
    List<Standardisation> known,
    List<Standardisation> past) {
  private static final String PREFIX = "inputs.";

  /**
   * The inputs that the settings alone decide.
   *
   * @param changes whether the target's windows come less the node's last reading
   * @param mask whether it is told which of the window's readings are real
   * @param earlier how many windows before its own give a mean
   * @param anomalies whether it reads the {@link Anomalies}, where it has the recent days
   * @param harmonics the pairs of sine and cosine of the time of day
   */
  public record Choice(
      boolean changes,
      boolean mask,
      boolean networkMean,
      int earlier,
      boolean anomalies,
      int harmonics) {
    public static final Choice NONE = new Choice(false, false, false, 0, false, 0);
  }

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

  /** The chosen inputs, the recent days if they are wanted, and all the given covariates. */
  public static ExtraInputs of(
      FitContext context, Choice choice, boolean recentDays, Covariates covariates, int targets) {
    Readings training = context.training();
    return new ExtraInputs(
        choice,
        targets,
        RecentDays.span(training.timeline()),
        recentDays ? RecentDays.lookback(training.timeline(), context.horizon()) : 0,
        covariates.holidays() != null,
        covariates.known().stream().map(one -> Standardisation.of(one, training)).toList(),
        covariates.past().stream().map(one -> Standardisation.of(one, training)).toList());
  }

  /** Those that an update's weights were trained with; empty for any other fit. */
  public static Optional<ExtraInputs> earlier(FitContext context, Choice choice) {
    return WarmStart.of(context).map(start -> load(choice, start.model()));
  }

  boolean recentDays() {
    return lookback > 0;
  }

  boolean anomalies() {
    return choice.anomalies() && recentDays();
  }

  /** Stores all but the choice. */
  public void save(ModelState state) {
    state
        .putInts(PREFIX + "targets", targets)
        .putInts(PREFIX + "span", span)
        .putInts(PREFIX + "lookback", lookback)
        .putInts(PREFIX + "holidays", holidays ? 1 : 0)
        .putFloats(PREFIX + "known", pairs(known))
        .putFloats(PREFIX + "past", pairs(past));
  }

  public static ExtraInputs load(Choice choice, ModelState state) {
    return new ExtraInputs(
        choice,
        state.ints(PREFIX + "targets")[0],
        state.ints(PREFIX + "span")[0],
        state.ints(PREFIX + "lookback")[0],
        state.ints(PREFIX + "holidays")[0] == 1,
        standardisations(state.floats(PREFIX + "known")),
        standardisations(state.floats(PREFIX + "past")));
  }

  private static float[] pairs(List<Standardisation> all) {
    FloatBuffer pairs = FloatBuffer.allocate(2 * all.size());
    all.forEach(one -> pairs.put(one.mean()).put(one.deviation()));
    return pairs.array();
  }

  private static List<Standardisation> standardisations(float[] pairs) {
    return IntStream.range(0, pairs.length / 2)
        .mapToObj(i -> new Standardisation(pairs[2 * i], pairs[2 * i + 1]))
        .toList();
  }
}
