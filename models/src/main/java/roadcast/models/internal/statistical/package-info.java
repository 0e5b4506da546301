/** Forecasters that are fitted directly, on the CPU, without a trainer. */
@NullMarked
package roadcast.models.internal.statistical;

import org.jspecify.annotations.NullMarked;
