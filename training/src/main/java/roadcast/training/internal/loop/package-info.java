/** Gradient descent: schedules, the optimiser, early stopping and checkpoints. */
@NullMarked
package roadcast.training.internal.loop;

import org.jspecify.annotations.NullMarked;
