/**
 * What the linear models share: deviations from a daily or weekly profile, lag polynomials and
 * remarks on a fit. Start at {@link NodeForecaster}. It calls {@code linalg}.
 */
@NullMarked
package roadcast.models.internal.statistical.linear;

import org.jspecify.annotations.NullMarked;
