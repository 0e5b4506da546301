/** Partitions from the leading eigenvectors of a graph: spectral clustering and normalized cuts. */
@NullMarked
package roadcast.models.internal.partition.spectral;

import org.jspecify.annotations.NullMarked;
