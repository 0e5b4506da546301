/** The communities command: its steps, its findings in words and numbers, and its folder. */
@NullMarked
package roadcast.benchmarks.internal.communities;

import org.jspecify.annotations.NullMarked;
