/**
 * The operations from which a definition composes layers that need no backward pass of their own.
 * Start at {@link Arithmetic}. It calls {@code layers} and {@code kernels}.
 */
@NullMarked
package roadcast.models.internal.neural.layers.primitives;

import org.jspecify.annotations.NullMarked;
