/**
 * Link communities, after Kouhi Esfahani and Gayah: residuals, lagged correlations, strong pairs,
 * and the studies of their stability.
 */
@NullMarked
package roadcast.models.internal.communities;

import org.jspecify.annotations.NullMarked;
