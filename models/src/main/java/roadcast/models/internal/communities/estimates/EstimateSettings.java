package roadcast.models.internal.communities.estimates;

import org.jspecify.annotations.Nullable;
import roadcast.datasets.internal.support.Require;

/**
 * How links are estimated.
 *
 * @param estimates whether they are at all
 * @param departures whether the processes work on departures from the daily profile, not readings
 * @param rows the training rows of a process
 * @param sample the unmonitored links on which all sources are compared
 * @param monitors how many links to choose greedily; null for one of each community
 */
public record EstimateSettings(
    boolean estimates, boolean departures, int rows, int sample, @Nullable Integer monitors) {
  public static final EstimateSettings DEFAULTS = new EstimateSettings(true, true, 500, 40, null);

  public EstimateSettings {
    Require.between("rows", rows, 2 * Regression.FEWEST_ROWS, 5_000);
    Require.atLeast("sample", sample, 1);
    if (monitors != null) {
      Require.atLeast("monitors", monitors, 1);
    }
  }
}
