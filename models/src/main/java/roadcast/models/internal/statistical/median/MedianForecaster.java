package roadcast.models.internal.statistical.median;

import roadcast.models.internal.lookback.LookbackForecaster;
import java.util.List;
import roadcast.datasets.Readings;
import roadcast.models.internal.lookback.Lookback;
import roadcast.models.Predictions;
import roadcast.models.ModelState;
import roadcast.models.internal.linalg.Vectors;
import roadcast.models.internal.lookback.Distribution;

/**
 * A fitted {@code median-ar}. It holds two regressions: one that reads the days before the window,
 * and one for the origins that have none.
 */
final class MedianForecaster implements LookbackForecaster {
  private static final String WINDOW = "coefficients.window";
  private static final String DAYS = "coefficients.days";

  private final RegressorSet set;
  private final List<MedianProfile> profiles;
  private final StepCoefficients ofWindow;
  private final StepCoefficients ofDays;

  MedianForecaster(RegressorSet set, List<MedianProfile> profiles, float[] ofWindow, float[] ofDays) {
    this.set = set;
    this.profiles = profiles;
    this.ofWindow = new StepCoefficients(set.horizon(), Regressors.count(set, false), ofWindow);
    this.ofDays = new StepCoefficients(set.horizon(), Regressors.count(set, true), ofDays);
  }

  static MedianForecaster load(ModelState state) {
    return new MedianForecaster(
        RegressorSet.load(state), MedianProfile.load(state), state.floats(WINDOW), state.floats(DAYS));
  }

  @Override
  public void save(ModelState state) {
    set.save(state);
    MedianProfile.save(profiles, state);
    state.putFloats(WINDOW, ofWindow.values()).putFloats(DAYS, ofDays.values());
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
        + ofWindow.values().length
        + ofDays.values().length;
  }

  @Override
  public Distribution forecast(Lookback past) {
    int start = Math.max(0, past.firstOrigin() - set.lookback());
    Readings readings = past.readings().slice(start, past.readings().steps());
    Period period = new Period(readings, past.covariates(), set.horizon());
    Predictions into = new Predictions(profiles.size(), past.size(), set.horizon());
    float[] windowRow = new float[Regressors.count(set, false)];
    float[] daysRow = new float[Regressors.count(set, true)];
    for (int node = 0; node < profiles.size(); node++) {
      MedianProfile profile = profiles.get(node);
      float[] usual = profile.along(period.calendar(), period.steps());
      Regressors regressors =
          new Regressors(set, period, node, profile, usual, past.firstOrigin() - start);
      for (int step = 0; step < set.horizon(); step++) {
        float[] forWindow = ofWindow.at(node, step);
        float[] forDays = ofDays.at(node, step);
        for (int window = 0; window < past.size(); window++) {
          int origin = past.origin(window) - start;
          boolean withDays = regressors.hasDays(origin);
          float[] row = withDays ? daysRow : windowRow;
          regressors.write(origin, step, withDays, row);
          float deviation = Vectors.dot(row, withDays ? forDays : forWindow);
          into.set(node, window, step, usual[origin + step] + deviation);
        }
      }
    }
    return Distribution.of(into);
  }
}
