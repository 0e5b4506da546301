/** The parts of a run as one model, and its errors. */
@NullMarked
package roadcast.training.internal.scoring;

import org.jspecify.annotations.NullMarked;
