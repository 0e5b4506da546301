/** The {@code arima} model and its estimator. */
@NullMarked
package roadcast.models.internal.statistical.arima;

import org.jspecify.annotations.NullMarked;
