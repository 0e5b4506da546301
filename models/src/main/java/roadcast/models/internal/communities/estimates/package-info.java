/** Gaussian-process estimates of a link's reading from other links' readings at the same time. */
@NullMarked
package roadcast.models.internal.communities.estimates;

import org.jspecify.annotations.NullMarked;
