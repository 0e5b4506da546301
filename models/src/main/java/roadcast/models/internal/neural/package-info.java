/**
 * Neural networks, and {@link KernelProbe}, which checks them on a device. Start at a definition in
 * {@code networks}. Each of these packages calls only those after it: {@code networks}, {@code
 * fit}, {@code inputs}, {@code runtime}, {@code graph}, {@code layers}, {@code kernels}.
 */
@NullMarked
package roadcast.models.internal.neural;

import org.jspecify.annotations.NullMarked;
