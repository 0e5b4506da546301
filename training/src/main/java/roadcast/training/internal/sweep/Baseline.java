package roadcast.training.internal.sweep;

import org.jspecify.annotations.Nullable;
import roadcast.training.Scores;
import roadcast.training.internal.settings.Settings;

/** What the settings score as they are written, without any of the sweep's values. */
public sealed interface Baseline {
  /**
   * They were fitted to the end, in each fold.
   *
   * @param trial has the number 0, unless a trial of the search has these very settings
   * @param test null without a test period
   */
  record Fitted(Settings settings, TrialRecord trial, Scores.@Nullable Overall test)
      implements Baseline {}

  /** There is no score, for a reason that can follow "since". */
  record Absent(String reason) implements Baseline {}
}
