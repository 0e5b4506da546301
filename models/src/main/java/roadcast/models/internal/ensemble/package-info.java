/**
 * A weighted mean of other models. Start at {@code Ensemble}. It may call lookback, and the
 * packages of its default members.
 */
@NullMarked
package roadcast.models.internal.ensemble;

import org.jspecify.annotations.NullMarked;
