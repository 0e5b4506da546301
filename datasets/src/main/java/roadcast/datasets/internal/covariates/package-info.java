/**
 * Inputs beside the readings: holidays, what is known ahead, and what is known only afterwards.
 * Start at {@code Covariates}.
 */
@NullMarked
package roadcast.datasets.internal.covariates;

import org.jspecify.annotations.NullMarked;
