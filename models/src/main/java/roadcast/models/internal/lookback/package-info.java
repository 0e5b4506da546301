/**
 * What the newer models read beyond a window, and give beyond a point: the recent days, covariates
 * and quantiles. Start at {@code LookbackForecaster}.
 */
@NullMarked
package roadcast.models.internal.lookback;

import org.jspecify.annotations.NullMarked;
