/** What the measurements are made of. Not public API. */
@NullMarked
package roadcast.benchmarks.internal;

import org.jspecify.annotations.NullMarked;
