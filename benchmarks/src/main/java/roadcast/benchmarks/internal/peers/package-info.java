/** Our side of the timings beside other tools, whose scripts are in {@code benchmarks/peers}. */
@NullMarked
package roadcast.benchmarks.internal.peers;

import org.jspecify.annotations.NullMarked;
