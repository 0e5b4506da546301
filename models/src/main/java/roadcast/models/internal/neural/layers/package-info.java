/** Hand-written layers. Each states its mathematics once, forward and back, against the kernels. */
@NullMarked
package roadcast.models.internal.neural.layers;

import org.jspecify.annotations.NullMarked;
