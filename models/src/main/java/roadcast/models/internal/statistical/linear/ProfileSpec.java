package roadcast.models.internal.statistical.linear;

import roadcast.datasets.internal.support.TimeSpan;
import roadcast.models.internal.AutoSwitch;
import roadcast.models.internal.statistical.StatisticalSpec;

/** A model of each node's deviations from its profile. */
public interface ProfileSpec extends StatisticalSpec {
  /** How far to either side of a time of day the profile is averaged. */
  TimeSpan smoothing();

  /** Whether the profile goes by time of week. */
  AutoSwitch weekly();

  @Override
  default boolean ignoresWeekday() {
    return weekly() == AutoSwitch.FALSE;
  }
}
