/** Breaks one run's errors down by condition, origin, hour and node, a batch at a time. */
@NullMarked
package roadcast.benchmarks.internal.survey;

import org.jspecify.annotations.NullMarked;
