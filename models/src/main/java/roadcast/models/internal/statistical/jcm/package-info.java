/**
 * The joint causal models of Hasanzadeh et al.: one autoregression per graph frequency of a part.
 */
@NullMarked
package roadcast.models.internal.statistical.jcm;

import org.jspecify.annotations.NullMarked;
