/**
 * The arithmetic that layers are written against, and its two implementations on ND4J's arrays:
 * portable ND4J operations, and the fused fast path for a CPU. The third is in {@code cuda}.
 */
@NullMarked
package roadcast.models.internal.neural.kernels;

import org.jspecify.annotations.NullMarked;
