package roadcast.models.internal.lookback;

import roadcast.models.ModelSpec;

/**
 * Marks a model that forecasts all the targets of a {@link TargetContext} in one fit, as a {@link
 * JointForecaster}. Any other is fitted once for each.
 */
public interface JointSpec extends ModelSpec {}
