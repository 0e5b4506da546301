/** Two-level Infomap (Rosvall and Bergstrom) on a directed, weighted graph. */
@NullMarked
package roadcast.models.internal.communities.infomap;

import org.jspecify.annotations.NullMarked;
