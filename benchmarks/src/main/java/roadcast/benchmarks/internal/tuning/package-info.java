/**
 * What a finished sweep has shown: its gain over the baseline, and which settings mattered. It may
 * call significance.
 */
@NullMarked
package roadcast.benchmarks.internal.tuning;

import org.jspecify.annotations.NullMarked;
