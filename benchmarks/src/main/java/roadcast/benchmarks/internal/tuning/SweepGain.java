package roadcast.benchmarks.internal.tuning;

import java.util.Map;
import java.util.Optional;
import roadcast.training.Scores;
import roadcast.training.internal.settings.SweepSettings;
import roadcast.training.internal.sweep.Baseline;
import roadcast.training.internal.sweep.SweepRunner;
import roadcast.training.internal.sweep.TrialRecord;

/**
 * A sweep's winner beside its baseline, by the objective.
 *
 * @param values the baseline's, of the swept keys that it has
 * @param same whether the winner has the baseline's settings
 */
public record SweepGain(Map<String, String> values, Change validation, Change test, boolean same) {
  /** Two errors; NaN where there are none. */
  public record Change(double baseline, double winner) {
    /** The share of the baseline's error that the winner is without, in percent. */
    public double gain() {
      return baseline == winner ? 0 : 100 * (baseline - winner) / baseline;
    }
  }

  /** Empty if the baseline has no score. */
  public static Optional<SweepGain> of(SweepRunner.Outcome found) {
    if (!(found.baseline() instanceof Baseline.Fitted baseline)) {
      return Optional.empty();
    }
    SweepSettings.Objective objective = found.settings().section().objective();
    TrialRecord winner = found.trials().get(0);
    Scores.Overall before = baseline.test();
    Scores after = found.winner().test();
    return Optional.of(
        new SweepGain(
            found.settings().sweptValuesOf(baseline.settings()),
            new Change(baseline.trial().score(), winner.score()),
            before == null || after == null
                ? new Change(Double.NaN, Double.NaN)
                : new Change(objective.of(before), objective.of(after.all())),
            found.settings().isUnswept(winner.point())));
  }
}
