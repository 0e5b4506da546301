/**
 * Split-conformal prediction intervals, for any model: an error's expected size comes from its node
 * and state, and validation errors in units of that size give the quantiles.
 */
@NullMarked
package roadcast.training.internal.intervals;

import org.jspecify.annotations.NullMarked;
