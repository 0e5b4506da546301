/**
 * The {@code median-ar} model: a regression for each node and step, by least absolute deviations.
 * Start at {@link MedianFit}; {@link Regressors} says what it reads. It calls {@code linear},
 * {@code lookback} and {@code linalg}.
 */
@NullMarked
package roadcast.models.internal.statistical.median;

import org.jspecify.annotations.NullMarked;
