/** Autoregression, with and without thresholds, and the {@code ar} model. */
@NullMarked
package roadcast.models.internal.statistical.ar;

import org.jspecify.annotations.NullMarked;
