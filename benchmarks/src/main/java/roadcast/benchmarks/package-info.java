/** Measurements and comparisons: the speed of a training step, a check of the machine, a demo. */
@NullMarked
package roadcast.benchmarks;

import org.jspecify.annotations.NullMarked;
