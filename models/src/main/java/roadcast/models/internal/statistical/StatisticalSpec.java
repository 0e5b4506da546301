package roadcast.models.internal.statistical;

import roadcast.models.ModelSpec;

/** A model that reads no feature but the target, and draws no random number. */
public interface StatisticalSpec extends ModelSpec {
  /** Whether it treats all days of the week alike, whatever the data. */
  default boolean ignoresWeekday() {
    return true;
  }
}
