/**
 * Work that is built on runs: benchmarks, sweeps, link communities and their reports, the speed of
 * a training step, a check of the machine, and the demo.
 */
@NullMarked
package roadcast.benchmarks;

import org.jspecify.annotations.NullMarked;
