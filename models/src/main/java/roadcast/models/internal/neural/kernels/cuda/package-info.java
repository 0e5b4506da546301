/**
 * Roadcast's own CUDA kernels: the arithmetic of a network as launches on one card. The kernels'
 * source is in this package's resources, and {@code driver} talks to NVIDIA's libraries.
 */
@NullMarked
package roadcast.models.internal.neural.kernels.cuda;

import org.jspecify.annotations.NullMarked;
