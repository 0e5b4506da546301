/**
 * The arithmetic that layers are written against, in two implementations: portable ND4J operations,
 * and the fused fast path for a CPU. Both work on the same native arrays.
 */
@NullMarked
package roadcast.models.internal.neural.kernels;

import org.jspecify.annotations.NullMarked;
