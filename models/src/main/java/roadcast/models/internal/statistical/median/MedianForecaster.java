package roadcast.models.internal.statistical.median;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import roadcast.datasets.Readings;
import roadcast.models.ModelState;
import roadcast.models.Predictions;
import roadcast.models.internal.linalg.Vectors;
import roadcast.models.internal.lookback.Distribution;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.internal.lookback.LookbackForecaster;

/**
 * A fitted {@code median-ar}. If it reads the recent days, it holds a second regression for the
 * origins that have none.
 */
final class MedianForecaster implements LookbackForecaster {
  private final RegressorSet set;
  private final List<MedianProfile> profiles;
  private final Map<Reach, StepCoefficients> regressions = new EnumMap<>(Reach.class);

  MedianForecaster(
      RegressorSet set, List<MedianProfile> profiles, Function<Reach, float[]> coefficients) {
    this.set = set;
    this.profiles = profiles;
    for (Reach reach : set.reaches()) {
      regressions.put(
          reach,
          new StepCoefficients(
              set.horizon(), Regressors.count(set, reach), coefficients.apply(reach)));
    }
  }

  static MedianForecaster load(ModelState state) {
    return new MedianForecaster(
        RegressorSet.load(state), MedianProfile.load(state), reach -> state.floats(name(reach)));
  }

  private static String name(Reach reach) {
    return "coefficients." + reach.name().toLowerCase(Locale.ROOT);
  }

  @Override
  public void save(ModelState state) {
    set.save(state);
    MedianProfile.save(profiles, state);
    regressions.forEach(
        (reach, coefficients) -> state.putFloats(name(reach), coefficients.values()));
  }

  @Override
  public int history() {
    return set.order();
  }

  @Override
  public int lookback() {
    return set.lookback();
  }

  @Override
  public long parameters() {
    return profiles.stream().mapToLong(MedianProfile::parameters).sum()
        + regressions.values().stream().mapToLong(each -> each.values().length).sum();
  }

  @Override
  public Distribution forecast(Lookback past) {
    int start = Math.max(0, past.firstOrigin() - set.lookback());
    Readings readings = past.readings().slice(start, past.readings().steps());
    Period period = new Period(readings, past.covariates(), set.horizon());
    Predictions into = new Predictions(profiles.size(), past.size(), set.horizon());
    for (int node = 0; node < profiles.size(); node++) {
      MedianProfile profile = profiles.get(node);
      float[] usual = profile.along(period.calendar(), period.steps());
      Regressors regressors =
          new Regressors(set, period, node, profile, usual, past.firstOrigin() - start);
      for (Reach reach : set.reaches()) {
        int[] windows =
            IntStream.range(0, past.size())
                .filter(window -> regressors.reach(past.origin(window) - start) == reach)
                .toArray();
        float[] row = new float[Regressors.count(set, reach)];
        for (int step = 0; step < set.horizon(); step++) {
          float[] coefficients = requireNonNull(regressions.get(reach)).at(node, step);
          for (int window : windows) {
            int origin = past.origin(window) - start;
            regressors.write(origin, step, reach, row);
            into.set(node, window, step, usual[origin + step] + Vectors.dot(row, coefficients));
          }
        }
      }
    }
    return Distribution.of(into);
  }
}
