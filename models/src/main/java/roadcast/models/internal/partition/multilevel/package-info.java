/** Balanced partitions with small cuts: the multilevel scheme, and EMGC, which runs it twice. */
@NullMarked
package roadcast.models.internal.partition.multilevel;

import org.jspecify.annotations.NullMarked;
