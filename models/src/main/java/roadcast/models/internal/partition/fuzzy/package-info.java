/** Fuzzy hierarchical clustering by dynamic time warping of residuals (Asadi and Regan). */
@NullMarked
package roadcast.models.internal.partition.fuzzy;

import org.jspecify.annotations.NullMarked;
