/** Turns readings into what networks read and learn from: inputs, labels and examples. */
@NullMarked
package roadcast.models.internal.neural.inputs;

import org.jspecify.annotations.NullMarked;
