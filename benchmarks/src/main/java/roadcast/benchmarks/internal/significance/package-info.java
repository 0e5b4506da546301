/** Whether a difference between two models' errors is more than chance. */
@NullMarked
package roadcast.benchmarks.internal.significance;

import org.jspecify.annotations.NullMarked;
